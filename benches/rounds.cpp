// The rounds of a radio spectrum scheduler, for suites/rounds.py.
// Usage: rounds SEED ROUNDS MILLISECONDS MOVE_COST, where a cost of 0 leaves moves free.
// It prints a line of JSON for each round, and then one for the whole run.
#include <snugpack.hpp>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>

constexpr int64_t channels = 273, guard = 2, period = 4;
constexpr double load = 0.97;

struct Job {
    int64_t arrival, slots, width, weight;
    int64_t start = -1, channel = -1;  // Its booking, once it has one.
};

using Jobs = std::vector<Job>;

// Poisson arrivals. The load counts each job with its guard band.
static Jobs arrivals(uint64_t state, int64_t end) {
    const auto uniform = [&] {
        state = state * 6364136223846793005u + 1442695040888963407u;
        return double(state >> 11) / 9007199254740992.0;
    };
    const auto up_to = [&](int most) { return 1 + int64_t(uniform() * most); };
    const double rate = load * (channels + guard) / (10.5 * (5.5 + guard));
    Jobs jobs;
    for (double time = 0; (time -= std::log(1 - uniform()) / rate) <= double(end);) {
        jobs.push_back({int64_t(std::ceil(time)), up_to(20), up_to(10), up_to(5)});
    }
    return jobs;
}

static double cpu_milliseconds() { return 1e3 * double(std::clock()) / CLOCKS_PER_SEC; }

static int64_t waiting(const Jobs &jobs) {
    int64_t sum = 0;
    for (const Job &job : jobs) sum += job.weight * (job.start - job.arrival);
    return sum;
}

// The lowest channel at which `job` can start at `start`, or -1. `booked` is sorted by channel.
static int64_t lowest_channel(const Job &job, int64_t start, const Jobs &booked) {
    int64_t channel = 0;
    for (const Job &other : booked) {
        if (other.start >= start + job.slots || start >= other.start + other.slots) continue;
        if (channel + job.width + guard <= other.channel) break;
        channel = std::max(channel, other.channel + other.width + guard);
    }
    return channel + job.width <= channels ? channel : -1;
}

// Books each job that has no booking at its earliest slot and lowest channel, by area over weight.
static Jobs first_fit(Jobs jobs, int64_t now) {
    const auto by_channel = [](const Job &a, const Job &b) { return a.channel < b.channel; };
    Jobs booked, open;
    for (const Job &job : jobs) (job.start < 0 ? open : booked).push_back(job);
    std::sort(booked.begin(), booked.end(), by_channel);
    std::stable_sort(open.begin(), open.end(), [](const Job &a, const Job &b) {
        return a.slots * a.width * b.weight < b.slots * b.width * a.weight;
    });
    for (Job job : open) {
        job.start = now;
        while ((job.channel = lowest_channel(job, job.start, booked)) < 0) job.start++;
        booked.insert(std::upper_bound(booked.begin(), booked.end(), job, by_channel), job);
    }
    return booked;
}

// The weighted waiting of a whole run of first fit, which keeps its bookings or makes them anew.
static int64_t run_first_fit(const Jobs &all, int64_t end, bool keeps_bookings) {
    Jobs live, done;
    auto next = all.begin();
    for (int64_t now = period; now <= end; now += period) {
        Jobs kept;
        for (Job job : live) {
            if (job.start >= now && !keeps_bookings) job.start = -1;
            (job.start >= 0 && job.start + job.slots <= now ? done : kept).push_back(job);
        }
        while (next != all.end() && next->arrival <= now) kept.push_back(*next++);
        live = first_fit(kept, now);
    }
    return waiting(done) + waiting(live);
}

// The jobs are in the order of the solver's rectangles.
struct Scheduler {
    snugpack::Solver solver;
    Jobs live, done;

    // Removes the jobs that have ended, and pins those that have begun.
    void advance(int64_t now) {
        std::vector<size_t> ended;
        Jobs kept;
        for (size_t i = 0; i < live.size(); i++) {
            const bool has_ended = live[i].start + live[i].slots <= now;
            (has_ended ? done : kept).push_back(live[i]);
            if (has_ended) {
                ended.push_back(i);
            } else if (live[i].start < now) {
                solver.set_rect_x(i, live[i].start);
                solver.set_rect_y(i, live[i].channel);
            }
        }
        solver.remove_rects(ended);
        solver.set_by_name("now", now);
        if (!live.empty()) solver.warm_start();
        live = kept;
    }

    void submit(const Job &job) {
        const size_t i = solver.add_job(job.slots, job.width);
        solver.set_rect_release(i, job.arrival);
        solver.set_rect_weight(i, job.weight);
        live.push_back(job);
    }

    void plan() {
        solver.solve();
        const auto placements = solver.solutions().at(0).placements();
        for (size_t i = 0; i < live.size(); i++) {
            live[i].start = placements[i].x;
            live[i].channel = placements[i].y;
        }
    }
};

int main(int argc, char **argv) {
    if (argc != 5) return 2;
    const int64_t end = period * std::atoi(argv[2]), move_cost = std::atoi(argv[4]);
    const Jobs all = arrivals(std::strtoull(argv[1], nullptr, 10), end);
    Scheduler scheduler;
    snugpack::Solver &solver = scheduler.solver;
    solver.set_height(channels);
    solver.set_by_name("gap_y", guard);
    solver.set_minimize(SNUGPACK_MINIMIZE_WAIT);
    solver.set_time_limit(std::chrono::duration<double, std::milli>(std::atof(argv[3])));
    if (move_cost) solver.set_by_name("move_cost", move_cost);

    auto next = all.begin();
    for (int64_t now = period; now <= end; now += period) {
        const double begun = cpu_milliseconds();
        scheduler.advance(now);
        while (next != all.end() && next->arrival <= now) scheduler.submit(*next++);
        Jobs before = scheduler.live;
        scheduler.plan();
        const double planned = cpu_milliseconds();

        int booked = 0, moved = 0;
        for (size_t i = 0; i < before.size(); i++) {
            if (before[i].start < now) continue;
            const Job &after = scheduler.live[i];
            booked++;
            moved += after.start != before[i].start || after.channel != before[i].channel;
            before[i].start = -1;
        }
        const int64_t rival = waiting(first_fit(before, now));
        std::printf("{\"jobs\": %zu, \"booked\": %d, \"moved\": %d, \"waiting\": %lld, "
                    "\"first_fit\": %lld, \"cpu\": %f, \"first_fit_cpu\": %f}\n",
                    before.size(), booked, moved, (long long)waiting(scheduler.live),
                    (long long)rival, planned - begun, cpu_milliseconds() - planned);
    }
    std::printf("{\"waiting\": %lld, \"kept\": %lld, \"anew\": %lld}\n",
                (long long)(waiting(scheduler.done) + waiting(scheduler.live)),
                (long long)run_first_fit(all, end, true),
                (long long)run_first_fit(all, end, false));
}
