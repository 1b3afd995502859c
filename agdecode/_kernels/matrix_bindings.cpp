// Python bindings of polynomial matrices. A short word takes dozens of operations on small ones, and NumPy's
// overhead on each would be most of its time.
#include "approximants.hpp"
#include "interpolants.hpp"
#include "product.hpp"
#include "python.hpp"
#include "reduction.hpp"
#include "series.hpp"
#include "transform_product.hpp"

namespace agdecode {
namespace {

struct Poly {
    nb::object field;
    AnyField kernels;
    // The coefficients never change, so several matrices may share them.
    std::shared_ptr<const void> data;
    size_t rows, columns, length;

    template <class T>
    View<T> view(const Field<T>& over) const {
        const auto* own = std::get_if<std::shared_ptr<Field<T>>>(&kernels);
        require(own && (*own)->q == over.q, "the fields differ");
        return {static_cast<const T*>(data.get()), rows, columns, length, columns * length, length};
    }

    // Calls work(field, view) with the type of the elements.
    template <class Work>
    auto visit(Work work) const {
        return std::visit([&](const auto& over) { return work(*over, view(*over)); }, kernels);
    }
};

using Self = nb::pointer_and_handle<Poly>;
using Length = u32;

template <class T>
std::shared_ptr<const void> shared(std::vector<T> data) {
    data.reserve(1);  // NumPy is never handed a null pointer
    const auto owner = std::make_shared<std::vector<T>>(std::move(data));
    return {owner, owner->data()};
}

// Wraps coefficients as a Python matrix with the class and the field of `self`.
nb::object result(Self self, std::shared_ptr<const void> data, size_t rows, size_t columns, size_t length) {
    nb::object out = nb::inst_alloc(self.h.type());
    new (nb::inst_ptr<Poly>(out)) Poly{self.p->field, self.p->kernels, std::move(data), rows, columns, length};
    nb::inst_mark_ready(out);
    return out;
}

template <class T>
nb::object result(Self self, Matrix<T> a) {
    return result(self, shared(std::move(a.data)), a.rows, a.columns, a.length);
}

template <class Work>
nb::object map(Self self, Work work) {
    return self.p->visit([&](const auto& field, const auto& a) { return result(self, work(field, a)); });
}

template <class T>
Matrix<T> copy_of(const Field<T>& field, nb::handle coefficients) {
    In<T> array;
    if (!nb::try_cast(coefficients, array)) throw nb::type_error("the coefficients are not an array of elements");
    require(array.ndim() == 3, "a polynomial matrix has three axes");
    Matrix<T> a(array.shape(0), array.shape(1), array.shape(2));
    std::copy_n(elements(field, array), array.size(), a.data.data());
    return a;
}

void construct(Poly* self, nb::object field, nb::handle coefficients) {
    const AnyField kernels = nb::cast<AnyField>(field.attr("kernels"));
    std::visit([&](const auto& over) {
        auto a = copy_of(*over, coefficients);
        new (self) Poly{field, kernels, shared(std::move(a.data)), a.rows, a.columns, a.length};
    }, kernels);
}

template <class T>
nb::object array_of(Self self, const View<T>& a) {
    return nb::ndarray<nb::numpy, const T>(a.data, {a.rows, a.columns, a.length}, self.h).cast();
}

std::vector<size_t> positions(nb::handle index, size_t size) {
    std::vector<size_t> chosen;
    const auto choose = [&](nb::handle item) {
        const Slot i = PyNumber_AsSsize_t(item.ptr(), PyExc_IndexError);
        if (i == -1 && PyErr_Occurred()) throw nb::python_error();
        if (i < -Slot(size) || i >= Slot(size)) throw nb::index_error("an index is out of range");
        chosen.push_back(size_t(i < 0 ? i + Slot(size) : i));
    };
    if (!index.is_valid()) {
        for (size_t i = 0; i < size; ++i) chosen.push_back(i);
    } else if (PySlice_Check(index.ptr())) {
        const auto [start, stop, step, count] = nb::borrow<nb::slice>(index).compute(size);
        for (size_t i = 0; i < count; ++i) chosen.push_back(size_t(start + Slot(i) * step));
    } else if (PySequence_Check(index.ptr())) {
        for (nb::handle item : index) choose(item);
    } else {
        choose(index);
    }
    return chosen;
}

nb::object part(Self self, nb::handle index) {
    const bool both = PyTuple_Check(index.ptr());
    require(!both || nb::len(index) == 2, "a matrix has rows and columns");
    const auto rows = positions(both ? PyTuple_GetItem(index.ptr(), 0) : index, self.p->rows);
    const auto columns = positions(both ? PyTuple_GetItem(index.ptr(), 1) : nullptr, self.p->columns);
    return map(self, [&](const auto&, const auto& a) { return submatrix(a, rows, columns); });
}

nb::object block(const std::vector<std::vector<nb::object>>& blocks) {
    size_t height = 0, width = 0, length = 0;
    require(!blocks.empty(), "there are no blocks");
    for (const auto& row : blocks) {
        require(!row.empty(), "a row has no blocks");
        const size_t rows = nb::cast<const Poly&>(row[0]).rows;
        size_t columns = 0;
        for (const nb::object& item : row) {
            const Poly& a = nb::cast<const Poly&>(item);
            require(a.rows == rows, "the blocks of a row differ in height");
            columns += a.columns, length = std::max(length, a.length);
        }
        height += rows, width = std::max(width, columns);
    }
    return map(nb::cast<Self>(blocks[0][0]), [&](const auto& field, const auto& first) {
        decltype(moved(first, 0, 0)) out(height, width, length);
        size_t top = 0;
        for (const auto& row : blocks) {
            size_t left = 0;
            for (const nb::object& item : row) {
                const auto a = nb::cast<const Poly&>(item).view(field);
                out.place(a, top, left), left += a.columns;
            }
            top += nb::cast<const Poly&>(row[0]).rows;
        }
        return out;
    });
}

nb::object stack(const std::vector<nb::object>& blocks) {
    std::vector<std::vector<nb::object>> rows;
    for (const nb::object& item : blocks) rows.push_back({item});
    return block(rows);
}

nb::object reshape(Self self, Length rows, Length columns, std::optional<Length> length) {
    const size_t entries = self.p->rows * self.p->columns, wanted = size_t(rows) * columns;
    require(length ? static_cast<unsigned __int128>(wanted) * *length == entries * self.p->length : wanted == entries,
            "the shapes do not fit");
    return result(self, self.p->data, rows, columns, length ? *length : self.p->length);
}

nb::object resized(Self self, size_t length) {
    if (length == self.p->length) return nb::borrow(self.h);
    return map(self, [&](const auto&, const auto& a) { return moved(a, 0, length); });
}

nb::object truncated(Self self, size_t length) { return resized(self, std::min(length, self.p->length)); }

nb::object shifted(Self self, int d) {
    return map(self, [&](const auto&, const auto& a) { return moved(a, d, size_t(std::max(Slot(0), Slot(a.length) + d))); });
}

size_t size_of(const Poly& self) {
    return self.visit([](const auto&, const auto& a) { return a.size(); });
}

template <bool Subtract>
nb::object add(Self self, const Poly& b) {
    require(self.p->rows == b.rows && self.p->columns == b.columns, "the shapes differ");
    return map(self, [&](const auto& field, const auto& a) {
        return sum(field, a, element(field, Subtract ? field.p - 1 : 1), b.view(field));
    });
}

nb::object scaled(Self self, u64 c) {
    if (c == 1) return nb::borrow(self.h);
    return map(self, [&](const auto& field, const auto& a) { return sum(field, a.cut(0), element(field, c), a); });
}

nb::object scale_entries(Self self, const Poly& c) {
    require(self.p->rows == c.rows && self.p->columns == c.columns && c.length == 1, "the shapes differ");
    return map(self, [&](const auto& field, const auto& a) { return scaled_entries(field, a, c.view(field)); });
}

nb::object reverse(Self self, const std::vector<int>& degrees, Length length, const std::vector<int>& delays) {
    require(degrees.size() == self.p->columns && (delays.empty() || delays.size() == self.p->rows), "the shapes do not fit");
    return map(self, [&](const auto&, const auto& a) { return reversed(a, degrees, delays, length); });
}

nb::object image(Self self, const Poly& table) {
    require(table.columns == 1 && table.rows >= self.p->length, "the shapes do not fit");
    return map(self, [&](const auto& field, const auto& a) {
        return unlocked([&, b = table.view(field)] { return images(field, a, b); });
    });
}

nb::object schoolbook_product(Self self, const Poly& other, std::optional<size_t> limit) {
    require(self.p->columns == other.rows, "the shapes do not fit");
    return map(self, [&](const auto& field, const auto& a) {
        return unlocked([&, b = other.view(field)] { return product(field, a, b, limit.value_or(SIZE_MAX)); });
    });
}

nb::object by_transform(Self self, const Poly& other, size_t limit, Length size, Length a_piece, Length b_piece) {
    require(self.p->columns == other.rows, "the shapes do not fit");
    return map(self, [&](const auto& field, const auto& whole) {
        const auto a = whole.cut(limit), b = other.view(field).cut(limit);
        require(a_piece && b_piece && size_t(a_piece) + b_piece - 1 <= size &&
                    (a_piece == b_piece || a.length <= a_piece || b.length <= b_piece),
                "the pieces do not fit the transform");
        // The interpreter lock guards the field's store of transforms.
        const auto& transform = transform_of(field, size);
        return unlocked([&] { return transform_product(field, transform, a, b, limit, a_piece, b_piece); });
    });
}

void check(const Offsets& offsets, size_t m) {
    require(offsets.size() == m, "there is one offset for each column");
    std::vector<bool> taken(m);
    for (const Slot offset : offsets) {
        require(offset >= 0 && offset < Slot(1) << 40 && !taken[size_t(offset) % m],
                "offsets are small, not negative, and distinct modulo their number");
        taken[size_t(offset) % m] = true;
    }
}

nb::tuple weak_popov(Self self, const Offsets& offsets, size_t most) {
    check(offsets, self.p->columns);
    std::vector<Slot> leads;
    u64 work = 0;
    const nb::object reduced = map(self, [&](const auto& field, const auto& a) {
        return unlocked([&] { return weak_popov_rows(field, a, offsets, most, leads, work); });
    });
    return nb::make_tuple(reduced, leads, work);
}

nb::tuple divide(Self self, const Poly& divisor, const Offsets& offsets, bool want_quotient) {
    require(self.p->columns == divisor.columns, "the shapes do not fit");
    check(offsets, divisor.columns);
    return self.p->visit([&](const auto& field, const auto& a) {
        auto [quotient, remainder] = unlocked([&, b = divisor.view(field)] {
            auto rows = scatter(a, offsets), divisors = scatter(b, offsets);
            const auto quotients = divide_rows(field, rows, divisors, b.columns, want_quotient);
            return std::pair(gather(quotients, unshifted(b.rows)), gather(rows, offsets));
        });
        return nb::make_tuple(result(self, std::move(quotient)), result(self, std::move(remainder)));
    });
}

nb::tuple divide_by_sparse(Self self, const Poly& h) {
    require(h.rows == 1 && h.columns == 1 && size_of(h), "the divisor is not a nonzero polynomial");
    return self.p->visit([&](const auto& field, const auto& a) {
        auto [quotient, remainder] = unlocked([&, b = h.view(field)] { return divide_entries(field, a, b.data, b.size()); });
        return nb::make_tuple(result(self, std::move(quotient)), result(self, std::move(remainder)));
    });
}

nb::tuple approximants(Self self, const std::vector<Length>& precisions, std::vector<int> shift, int bound) {
    require(precisions.size() == self.p->columns && shift.size() == self.p->rows, "the shapes do not fit");
    require(bound < std::numeric_limits<int>::max(), "the bound is too large");
    const nb::object basis = map(self, [&](const auto& field, const auto& F) {
        return unlocked([&] { return approximant_basis(field, F, precisions, shift, bound); });
    });
    return nb::make_tuple(basis, shift);
}

nb::object interpolants(Self self, const Poly& points, const std::vector<int>& weights, int step) {
    require(self.p->columns == 1 && weights.size() == self.p->rows && points.rows == 1 && points.columns == 1 &&
                points.length == self.p->length,
            "the shapes do not fit");
    return map(self, [&](const auto& field, const auto& values) {
        const auto* x = points.view(field).data;
        return unlocked([&] { return interpolant_basis(field, values, x, {weights.begin(), weights.end()}, step); });
    });
}

nb::list root_prefixes(Self self, Length precision, Length terms, nb::callable solve) {
    require(self.p->rows && self.p->columns == 1, "Q has one row for each power of z");
    nb::list found;
    self.p->visit([&](const auto& field, const auto& Q) {
        const auto roots = [&](const auto& polynomial) {
            if (field.q <= kSearchedOrder) return roots_by_search(field, polynomial);
            nb::gil_scoped_acquire lock;
            auto values = nb::cast<std::decay_t<decltype(polynomial)>>(solve(polynomial));
            for (const auto value : values) element(field, value);
            return values;
        };
        for (auto& prefix : unlocked([&] { return search_prefixes(field, moved(Q, 0, precision), terms, roots); })) {
            const size_t length = prefix.size();
            found.append(result(self, shared(std::move(prefix)), 1, 1, length));
        }
    });
    return found;
}

}  // namespace

void define_matrix(nb::module_& module) {
    using nb::arg;
    nb::class_<Poly>(module, "Matrix")
        .def("__init__", &construct, arg("field"), arg("coefficients"))
        .def_ro("field", &Poly::field)
        .def_ro("rows", &Poly::rows)
        .def_ro("columns", &Poly::columns)
        .def_ro("length", &Poly::length)
        .def_prop_ro("coefficients", [](Self self) {
            return self.p->visit([&](const auto&, const auto& a) { return array_of(self, a); });
        })
        .def_prop_ro("degree", [](const Poly& self) { return Slot(size_of(self)) - 1; })
        .def_prop_ro("entry_degrees", [](const Poly& self) {
            std::vector<Slot> degrees;
            self.visit([&](const auto&, const auto& a) {
                for (size_t e = 0; e < a.rows * a.columns; ++e) degrees.push_back(Slot(a.size(0, e)) - 1);
            });
            return degrees;
        })
        .def_prop_ro("valuation", [](const Poly& self) {
            const size_t least = self.visit([](const auto&, const auto& a) { return a.valuation(); });
            return least < self.length ? std::optional(least) : std::nullopt;
        })
        .def_prop_ro("terms", [](const Poly& self) { return self.visit([](const auto&, const auto& a) { return a.terms(); }); })
        .def_prop_ro("T", [](Self self) {
            return map(self, [](const auto&, const auto& a) { return moved(a.transposed(), 0, a.length); });
        })
        .def_static("block", &block)
        .def_static("stack", &stack)
        .def("reshape", &reshape, arg("rows"), arg("columns"), arg("length") = nb::none())
        .def("__getitem__", &part)
        .def("__bool__", [](const Poly& self) { return size_of(self) > 0; })
        .def("resized", &resized)
        .def("truncated", &truncated)
        .def("trimmed", [](Self self) { return truncated(self, size_of(*self.p)); })
        .def("shifted", &shifted)
        .def("reversed", &reverse, arg("degrees"), arg("length"), arg("delays") = std::vector<int>())
        .def("__add__", &add<false>)
        .def("__sub__", &add<true>)
        .def("scaled", &scaled)
        .def("scaled_entries", &scale_entries)
        .def("image", &image)
        .def("schoolbook_product", &schoolbook_product, arg("other"), arg("precision").none())
        .def("transform_product", &by_transform)
        .def("weak_popov", &weak_popov)
        .def("long_division", &divide)
        .def("sparse_division", &divide_by_sparse)
        .def("approximants", &approximants)
        .def("interpolants", &interpolants)
        .def("root_prefixes", &root_prefixes);
}

}  // namespace agdecode
