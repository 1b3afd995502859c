// Helpers for the Python bindings. The bindings check shapes and ranges, change no argument, and run long loops
// without the interpreter lock. _native.pyi documents each binding.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "field.hpp"

namespace nb = nanobind;

namespace agdecode {

inline void require(bool condition, const char* message) {
    if (!condition) throw std::invalid_argument(message);
}

template <class Work>
auto unlocked(Work work) {
    nb::gil_scoped_release release;
    return work();
}

template <class T>
using In = nb::ndarray<const T, nb::c_contig, nb::device::cpu>;

template <class T>
T element(const Field<T>& field, u64 a) {
    require(a < field.q, "an element is out of range");
    return T(a);
}

template <class T>
const T* elements(const Field<T>& field, const In<T>& array) {
    const T* data = array.data();
    if (field.q > std::numeric_limits<T>::max()) return data;
    // Written as one running "or", which compilers turn into vector code.
    T outside = 0;
    const T last = T(field.q - 1);
    for (size_t i = 0, n = array.size(); i < n; ++i) outside |= data[i] > last;
    require(!outside, "an element is out of range");
    return data;
}

void define_matrix(nb::module_& module);

}  // namespace agdecode
