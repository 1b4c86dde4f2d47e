// A thin C++17 wrapper of snugpack.h, which documents each call.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Every class owns its handle. A refused call throws snugpack::Error. An exception from a callback
// stops the solve, and comes out of Solver::solve once the library has returned.
#ifndef SNUGPACK_HPP
#define SNUGPACK_HPP

#include "snugpack/solver.hpp"

#endif  // SNUGPACK_HPP
