// The one way in which the loops use several threads, and how a long loop notices Ctrl-C.
//
// A loop is shared only where each index writes its own part of the result, or adds to a part under a lock. All
// arithmetic is exact, so no result depends on the number of threads, or on which thread takes which index.
#pragma once

#include <functional>

#include "field.hpp"

namespace agdecode {

// Throws if the user has asked to stop. The bindings define it.
void check_interrupt();

// Counts multiply-adds, and checks for an interrupt every so often. A thread's count goes on from loop to loop.
class Pulse {
    size_t& work;
    static size_t& of_this_thread();
    void beat();

public:
    Pulse() : work(of_this_thread()) {}
    void operator()(size_t done) {
        if ((work += done + 64) >> 25) beat();
    }
};

// Lets the calling thread's loops run on so many threads, if they cost at least `least_work` bytes of multiply-adds.
// The other threads start when a loop first needs them, and end at the next call.
void set_threads(size_t count, size_t least_work);

// Returns the number of threads that a loop of this cost would run on. Inside a shared loop, that is 1.
size_t threads_for(size_t work);

void run_on_threads(size_t count, const std::function<void(size_t, size_t)>& body);

// Calls body(first, last) on ranges that cover the indices below `count`. `work` estimates the cost of them all.
template <class Body>
void parallel_for(size_t count, size_t work, Body body) {
    if (count > 1 && threads_for(work) > 1) run_on_threads(count, std::ref(body));
    else body(0, count);
}

}  // namespace agdecode
