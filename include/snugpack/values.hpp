// Errors and exact numbers. Include <snugpack.hpp>, and not its parts.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef SNUGPACK_VALUES_HPP
#define SNUGPACK_VALUES_HPP

#include "../snugpack.h"

#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace snugpack {

class Error : public std::runtime_error {
public:
    Error(snugpack_error code, const std::string &what) : std::runtime_error(what), code_(code) {}
    snugpack_error code() const noexcept { return code_; }

private:
    snugpack_error code_;
};

namespace detail {

inline void check(snugpack_error code) {
    if (code) throw Error(code, snugpack_error_message(code));
}

template <auto release> struct Release {
    template <class T> void operator()(T *handle) const noexcept { release(handle); }
};

}  // namespace detail

// An exact input: 3, {25, 2} or Fraction::parse("12.5"). A floating-point value does not compile.
struct Fraction : snugpack_fraction {
    template <class Integer, std::enable_if_t<std::is_convertible_v<Integer, int64_t> &&
                                              !std::is_floating_point_v<Integer>, int> = 0>
    Fraction(Integer top, int64_t bottom = 1)
        : snugpack_fraction{static_cast<int64_t>(top), bottom} {}

    static Fraction parse(const std::string &text) {
        Fraction value = 0;
        const snugpack_error code = snugpack_fraction_parse(text.c_str(), &value);
        if (code) throw Error(code, '"' + text + "\": " + snugpack_error_message(code));
        return value;
    }
};

// An exact result.
struct Number : snugpack_number {
    std::string to_string() const {
        char text[SNUGPACK_NUMBER_TEXT_SIZE];
        detail::check(snugpack_number_format(this, text, sizeof text));
        return text;
    }
};

namespace detail {

template <class T>
std::optional<Number> number(snugpack_error (*get)(const T *, snugpack_number *), const T *from) {
    Number number;
    const snugpack_error code = get(from, &number);
    if (code == SNUGPACK_ERROR_NO_VALUE) return std::nullopt;
    check(code);
    return number;
}

}  // namespace detail

}  // namespace snugpack

#endif  // SNUGPACK_VALUES_HPP
