// The helper threads behind `parallel_for`.
#include "threads.hpp"

#include <pthread.h>
#include <signal.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

namespace agdecode {
namespace {

// A long word is thousands of short loops, and to wake a sleeping thread takes about as long as one of them.
constexpr std::chrono::microseconds kWakefulTime{1000};
// A loop is cut into this many ranges for each thread, so that a slow thread holds the others up only briefly.
constexpr size_t kRangesPerThread = 4;

// Waits a moment. Most of it is spent in a way that leaves the core to a thread which may share it.
void wait_briefly() {
#if defined(__x86_64__)
    for (int i = 0; i < 64; ++i) __builtin_ia32_pause();
#endif
    std::this_thread::yield();
}

// One shared loop. A helper that comes late finds no range left, and then never touches the body.
struct Loop {
    const std::function<void(size_t, size_t)>& body;
    const size_t count, ranges;
    std::atomic<size_t> next{0}, finished{0};
    std::atomic<bool> has_failed{false};
    std::exception_ptr error;

    Loop(const std::function<void(size_t, size_t)>& b, size_t n, size_t r) : body(b), count(n), ranges(r) {}

    void take_part() {
        for (size_t range; (range = next++) < ranges; ++finished) {
            try {
                if (!has_failed) body(range * count / ranges, (range + 1) * count / ranges);
            } catch (...) {
                if (!has_failed.exchange(true)) error = std::current_exception();
            }
        }
    }
};

class Team;

struct ThreadState {
    size_t work = 0, threads = 1, least_work = 0;
    bool is_in_loop = false;
    // For a helper, the loop that it works on.
    const Loop* helps_with = nullptr;
    std::unique_ptr<Team> team;
};

ThreadState& state();

class Team {
    std::vector<std::thread> helpers;
    std::mutex mutex;
    std::condition_variable changed;
    // The latest loop, or null to dismiss the helpers; and how often it has been replaced.
    std::shared_ptr<Loop> loop;
    std::atomic<size_t> posts{0};

    void post(std::shared_ptr<Loop> next) {
        {
            const std::lock_guard lock(mutex);
            loop = std::move(next), ++posts;
        }
        changed.notify_all();
    }

    void serve() {
        for (size_t seen = 0;;) {
            const auto bedtime = std::chrono::steady_clock::now() + kWakefulTime;
            while (posts == seen && std::chrono::steady_clock::now() < bedtime) wait_briefly();
            std::unique_lock lock(mutex);
            changed.wait(lock, [&] { return posts != seen; });
            const std::shared_ptr<Loop> own = loop;
            seen = posts;
            lock.unlock();
            if (!own) return;
            state().helps_with = own.get();
            own->take_part();
        }
    }

public:
    explicit Team(size_t count) {
        helpers.reserve(count);
        // The helpers inherit a mask of all signals, so that each signal reaches a thread that Python knows.
        sigset_t all, before;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before);
        try {
            while (helpers.size() < count) helpers.emplace_back(&Team::serve, this);
        } catch (const std::system_error&) {
            // The system grants no more threads, and those that there are do all the work.
        }
        pthread_sigmask(SIG_SETMASK, &before, nullptr);
    }

    ~Team() {
        post(nullptr);
        for (std::thread& helper : helpers) helper.join();
    }

    // Runs a loop, and returns the first error that it raised, if any.
    std::exception_ptr run(const std::shared_ptr<Loop>& own) {
        post(own);
        own->take_part();
        while (own->finished < own->ranges) wait_briefly();
        return std::exchange(own->error, nullptr);
    }
};

ThreadState& state() {
    thread_local ThreadState own;
    return own;
}

}  // namespace

size_t& Pulse::of_this_thread() { return state().work; }

void Pulse::beat() {
    work = 0;
    const Loop* const loop = state().helps_with;
    if (!loop) check_interrupt();
    // Only a loop's first error is kept, so this one just ends the helper's range.
    else if (loop->has_failed) throw std::exception();
}

void set_threads(size_t count, size_t least_work) {
    ThreadState& own = state();
    own.team.reset(), own.threads = count, own.least_work = least_work;
}

size_t threads_for(size_t work) {
    const ThreadState& own = state();
    return own.is_in_loop || work < own.least_work ? 1 : own.threads;
}

void run_on_threads(size_t count, const std::function<void(size_t, size_t)>& body) {
    ThreadState& own = state();
    if (!own.team) own.team = std::make_unique<Team>(own.threads - 1);
    const auto loop = std::make_shared<Loop>(body, count, std::min(count, kRangesPerThread * own.threads));
    own.is_in_loop = true;
    const std::exception_ptr error = own.team->run(loop);
    own.is_in_loop = false;
    if (error) std::rethrow_exception(error);
}

}  // namespace agdecode
