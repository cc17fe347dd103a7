cimport cython
from libc.string cimport memcpy


@cython.final
cdef class Ints:
    cdef int* data
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t _capacity
    cdef int _few[14]  # A short vector needs no memory but its own.

    cdef int _reserve(self, Py_ssize_t size) except -1

    cdef inline int append(self, Py_ssize_t value) except -1:
        if self.size == self._capacity:
            self._reserve(self.size + 1)
        self.data[self.size] = <int>value
        self.size += 1
        return 0

    cdef inline Py_ssize_t pop(self) noexcept:
        self.size -= 1
        return self.data[self.size]

    cdef inline int extend(self, Ints other, Py_ssize_t start, Py_ssize_t end) except -1:
        if end > start:
            if self.size + end - start > self._capacity:
                self._reserve(self.size + end - start)
            memcpy(self.data + self.size, other.data + start, (end - start) * sizeof(int))
            self.size += end - start
        return 0

    cdef inline void truncate(self, Py_ssize_t size) noexcept:
        if size < self.size:
            self.size = size

    cdef inline Py_ssize_t index(self, Py_ssize_t value) noexcept:
        cdef Py_ssize_t place
        for place in range(self.size):
            if self.data[place] == value:
                return place
        return -1

    cdef int pad(self, Py_ssize_t size, Py_ssize_t value) except -1
    cdef int reset(self, Py_ssize_t size, Py_ssize_t value) except -1
    cpdef bint equals(self, Ints other) noexcept
    cpdef Py_ssize_t digest(self) noexcept
    cpdef list tolist(self)


@cython.final
cdef class Floats:
    cdef double* data
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t _capacity

    cdef int _reserve(self, Py_ssize_t size) except -1

    cdef inline int append(self, double value) except -1:
        if self.size == self._capacity:
            self._reserve(self.size + 1)
        self.data[self.size] = value
        self.size += 1
        return 0

    cdef int pad(self, Py_ssize_t size, double value) except -1
    cpdef list tolist(self)


@cython.final
cdef class Grid:
    cdef Py_buffer _view
    cdef bint _is_held
    cdef readonly Py_ssize_t rows, columns

    cpdef double at(self, Py_ssize_t row, Py_ssize_t column) except? -1


cdef struct Slot:
    int a, b, c, d
    int value  # One more than it is, so that 0 marks a free slot.


@cython.final
cdef class IntTable:
    cdef Slot* _slots
    cdef size_t _mask
    cdef readonly Py_ssize_t size

    cdef inline Slot* _slot(self, int a, int b, int c, int d) noexcept:
        cdef unsigned long long mixed = (
            (<unsigned int>a | <unsigned long long><unsigned int>b << 32) * 0x9E3779B97F4A7C15ULL
            + (<unsigned int>c | <unsigned long long><unsigned int>d << 32) * 0xC2B2AE3D27D4EB4FULL
        )
        cdef size_t place = <size_t>((mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93ULL >> 32)
        cdef Slot* slot
        while True:
            slot = self._slots + (place & self._mask)
            if not slot.value or (slot.a == a and slot.b == b and slot.c == c and slot.d == d):
                return slot
            place += 1

    cdef inline Py_ssize_t get(
        self, Py_ssize_t a, Py_ssize_t b, Py_ssize_t c, Py_ssize_t d
    ) noexcept:
        return self._slot(<int>a, <int>b, <int>c, <int>d).value - 1

    cdef int put(
        self, Py_ssize_t a, Py_ssize_t b, Py_ssize_t c, Py_ssize_t d, Py_ssize_t value
    ) except -1
    cdef int _resize(self, size_t slots) except -1


@cython.final
cdef class Interner:
    cdef readonly Ints values, starts
    cdef readonly Py_ssize_t size
    cdef Ints _slots

    cdef Py_ssize_t _place(self, Ints sequence, int digest) noexcept
    cdef int _grow(self) except -1
    cpdef Py_ssize_t find(self, Ints sequence) noexcept
    cpdef Py_ssize_t number(self, Ints sequence) except -1
