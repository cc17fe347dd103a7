"""The containers of the core in their compiled form. containers.py says what they do."""

cimport cython
from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBuffer_Release, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from cpython.mem cimport PyMem_Calloc, PyMem_Free, PyMem_Realloc
from libc.string cimport memcmp, memcpy, memset, strcmp

COMPILED = True

# An index must still fit in 32 bits when it has been shifted to make room for a tag.
cdef Py_ssize_t LONGEST = 1 << 29
cdef Py_ssize_t FEW = 14


cdef void* grown(void* data, Py_ssize_t* capacity, Py_ssize_t size, size_t width) except NULL:
    cdef Py_ssize_t wanted = min(max(size, capacity[0] * (4 if capacity[0] < 1024 else 2), 16), LONGEST)
    cdef void* larger = PyMem_Realloc(data, wanted * width) if size <= LONGEST else NULL
    if larger == NULL:
        raise MemoryError
    capacity[0] = wanted
    return larger


@cython.final
@cython.freelist(64)
cdef class Ints:
    def __init__(self, values=None):
        cdef int value
        if values is not None:
            for value in values:
                self.append(value)

    def __dealloc__(self):
        if self.data != self._few:
            PyMem_Free(self.data)

    cdef int _reserve(self, Py_ssize_t size) except -1:
        if self.data == NULL and size <= FEW:
            self.data, self._capacity = self._few, FEW
        elif self.data == self._few:
            self.data = <int*>grown(NULL, &self._capacity, size, sizeof(int))
            memcpy(self.data, self._few, sizeof(self._few))
        else:
            self.data = <int*>grown(self.data, &self._capacity, size, sizeof(int))
        return 0

    cdef int pad(self, Py_ssize_t size, Py_ssize_t value) except -1:
        cdef Py_ssize_t place
        if size > self.size:
            if size > self._capacity:
                self._reserve(size)
            if value == 0 or value == -1:
                memset(self.data + self.size, <int>value, (size - self.size) * sizeof(int))
            else:
                for place in range(self.size, size):
                    self.data[place] = <int>value
            self.size = size
        return 0

    cdef int reset(self, Py_ssize_t size, Py_ssize_t value) except -1:
        self.size = 0
        return self.pad(size, value)

    cpdef bint equals(self, Ints other) noexcept:
        if self.size != other.size:
            return False
        return not self.size or not memcmp(self.data, other.data, self.size * sizeof(int))

    cpdef Py_ssize_t digest(self) noexcept:
        # Two sums that do not wait for each other, of two numbers at a time.
        cdef unsigned long long even = self.size, odd = 0
        cdef unsigned int* data = <unsigned int*>self.data
        cdef Py_ssize_t place = 0
        while place + 4 <= self.size:
            even += data[place] | <unsigned long long>data[place + 1] << 32
            odd += data[place + 2] | <unsigned long long>data[place + 3] << 32
            even = (even ^ even >> 29) * 0x9E3779B97F4A7C15ULL
            odd = (odd ^ odd >> 29) * 0xC2B2AE3D27D4EB4FULL
            place += 4
        while place < self.size:
            even = ((even ^ even >> 29) + data[place]) * 0x9E3779B97F4A7C15ULL
            place += 1
        even += odd
        return <Py_ssize_t>((even ^ even >> 32) * 0xD6E8FEB86659FD93ULL >> 33)

    cpdef list tolist(self):
        return [self.data[place] for place in range(self.size)]

    def __reduce__(self):
        return Ints, (self.tolist(),)


@cython.final
cdef class Floats:
    def __init__(self, values=()):
        for value in values:
            self.append(value)

    def __dealloc__(self):
        PyMem_Free(self.data)

    cdef int _reserve(self, Py_ssize_t size) except -1:
        self.data = <double*>grown(self.data, &self._capacity, size, sizeof(double))
        return 0

    cdef int pad(self, Py_ssize_t size, double value) except -1:
        if size > self._capacity:
            self._reserve(size)
        while self.size < size:
            self.data[self.size] = value
            self.size += 1
        return 0

    cpdef list tolist(self):
        return [self.data[place] for place in range(self.size)]

    def __reduce__(self):
        return Floats, (self.tolist(),)


@cython.final
cdef class Grid:
    def __cinit__(self, matrix):
        PyObject_GetBuffer(matrix, &self._view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
        self._is_held = True
        if self._view.ndim != 2 or strcmp(self._view.format, b"f"):
            raise ValueError("expected a matrix of 32-bit floats")
        self.rows, self.columns = self._view.shape[0], self._view.shape[1]

    def __dealloc__(self):
        if self._is_held:
            PyBuffer_Release(&self._view)

    cpdef double at(self, Py_ssize_t row, Py_ssize_t column) except? -1:
        if not (0 <= row < self.rows and 0 <= column < self.columns):
            raise IndexError("a place outside the matrix")
        return (<float*>self._view.buf)[row * self.columns + column]


@cython.final
cdef class IntTable:
    def __cinit__(self):
        self._resize(32)

    def __dealloc__(self):
        PyMem_Free(self._slots)

    cdef int put(
        self, Py_ssize_t a, Py_ssize_t b, Py_ssize_t c, Py_ssize_t d, Py_ssize_t value
    ) except -1:
        if <size_t>self.size * 8 > self._mask * 5:
            self._resize((4 if self._mask < 1 << 14 else 2) * (self._mask + 1))
        cdef Slot* slot = self._slot(<int>a, <int>b, <int>c, <int>d)
        self.size += not slot.value
        slot[0] = Slot(<int>a, <int>b, <int>c, <int>d, <int>value + 1)
        return 0

    cdef int _resize(self, size_t slots) except -1:
        cdef Slot* old = self._slots
        cdef Slot* new = <Slot*>PyMem_Calloc(slots, sizeof(Slot))
        cdef size_t place, before = self._mask + 1 if old != NULL else 0
        if new == NULL:
            raise MemoryError
        self._slots, self._mask = new, slots - 1
        for place in range(before):
            if old[place].value:
                self._slot(old[place].a, old[place].b, old[place].c, old[place].d)[0] = old[place]
        PyMem_Free(old)
        return 0


@cython.final
cdef class Interner:
    # A slot is two numbers: that of a sequence or -1, and its digest.

    def __cinit__(self):
        self.values, self.starts, self._slots = Ints(), Ints(), Ints()
        self.starts.append(0)
        self._slots.reset(32, -1)

    cdef Py_ssize_t _place(self, Ints sequence, int digest) noexcept:
        cdef Py_ssize_t mask = self._slots.size - 2, place = 2 * <Py_ssize_t>digest & mask
        cdef int* slots = self._slots.data
        cdef int* start
        while slots[place] >= 0:
            if slots[place + 1] == digest:
                start = self.starts.data + slots[place]
                if start[1] - start[0] == sequence.size and not (
                    sequence.size
                    and memcmp(self.values.data + start[0], sequence.data, sequence.size * sizeof(int))
                ):
                    break
            place = place + 2 & mask
        return place

    cdef int _grow(self) except -1:
        cdef Ints old = self._slots, new = Ints()
        cdef Py_ssize_t source, place, mask = 2 * old.size - 2
        new.reset(2 * old.size, -1)
        for source in range(0, old.size, 2):
            if old.data[source] >= 0:
                place = 2 * <Py_ssize_t>old.data[source + 1] & mask
                while new.data[place] >= 0:
                    place = place + 2 & mask
                new.data[place], new.data[place + 1] = old.data[source], old.data[source + 1]
        self._slots = new
        return 0

    cpdef Py_ssize_t find(self, Ints sequence) noexcept:
        return self._slots.data[self._place(sequence, <int>sequence.digest())]

    cpdef Py_ssize_t number(self, Ints sequence) except -1:
        if 4 * self.size >= self._slots.size:
            self._grow()
        cdef int digest = <int>sequence.digest()
        cdef int* slot = self._slots.data + self._place(sequence, digest)
        if slot[0] < 0:
            self.values.truncate(self.starts.data[self.size])
            self.values.extend(sequence, 0, sequence.size)
            self.starts.append(self.values.size)
            slot[0], slot[1] = <int>self.size, digest
            self.size += 1
        return slot[0]


def check_signals():
    with nogil:
        pass
    PyErr_CheckSignals()
