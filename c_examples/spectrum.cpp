// A radio spectrum scheduler. A request needs neighbouring channels for some time slots, with a
// guard band to the next one. A booking that moves must be signalled again, so a move has a price.
#include <snugpack.hpp>

#include <iostream>
#include <map>

using namespace std::chrono_literals;

constexpr int channels = 48, guard = 2, period = 4, request_count = 80;

struct Booking {
    int64_t arrival;
    std::optional<snugpack::Placement> at;
};

int main() {
    snugpack::Solver solver;
    solver.set_height(channels);
    solver.set_by_name("gap_y", guard);
    solver.set_by_name("move_cost", 5);
    solver.set_minimize(SNUGPACK_MINIMIZE_WAIT);
    solver.set_time_limit(5ms);

    std::map<uint64_t, Booking> bookings;  // By the key of the request.
    int arrived = 0, moves = 0;
    int64_t waited = 0;
    for (int64_t now = 0; arrived < request_count || !bookings.empty(); now += period) {
        solver.set_by_name("now", now);
        for (auto entry = bookings.begin(); entry != bookings.end();) {
            const size_t index = solver.find_rect(entry->first).value();
            const snugpack::Placement at = entry->second.at.value();
            if (at.x + at.width <= now) {
                waited += at.x - entry->second.arrival;
                solver.remove_rect(index);
                entry = bookings.erase(entry);
                continue;
            }
            if (at.x < now) {  // It is on the air.
                solver.set_rect_x(index, at.x);
                solver.set_rect_y(index, at.y);
            }
            ++entry;
        }
        if (!bookings.empty()) solver.warm_start();

        // A made-up stream of requests: three in every four slots.
        for (; arrived < request_count && arrived * 4 / 3 <= now; arrived++) {
            const size_t index = solver.add_job(1 + arrived * 7 % 16, 1 + arrived * 5 % 9);
            solver.set_rect_release(index, arrived * 4 / 3);
            solver.set_rect_weight(index, 1 + arrived % 5);
            bookings[solver.rect_key(index)] = {arrived * 4 / 3, std::nullopt};
        }
        if (bookings.empty()) continue;

        const snugpack_status status = solver.solve();
        const snugpack::Solution plan = solver.solutions().at(0);
        for (auto &[key, booking] : bookings) {
            const snugpack::Placement at = plan.placement(solver.find_placement(key).value());
            moves += booking.at && (booking.at->x != at.x || booking.at->y != at.y);
            booking.at = at;
        }
        std::cout << "slot " << now << ": " << bookings.size() << " bookings, "
                  << snugpack_status_text(status) << '\n';
    }
    std::cout << "all " << arrived << " requests are served, with " << moves
              << " moves and a mean wait of " << double(waited) / arrived << " slots\n";
}
