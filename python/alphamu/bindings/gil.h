// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pybind11/pybind11.h>

#include <unistd.h>

/*
 * Python ends a daemon thread that asks for the GIL at exit by unwinding its stack. That
 * would abort in a destructor, or drop references without the GIL. Such a thread sleeps
 * here instead.
 */
namespace gr::alphamu::python {

//! Calls a function of Python's C interface, which throws nothing else.
template <class Call>
auto outliving_exit(const Call& call) noexcept
{
    try {
        return call();
    } catch (...) {
        for (;;) {
            pause();
        }
    }
}

//! Releases the GIL while it lives.
class without_gil
{
public:
    without_gil() : d_thread(PyEval_SaveThread()) {}
    ~without_gil() { acquire(); }
    without_gil(const without_gil&) = delete;
    without_gil& operator=(const without_gil&) = delete;

    //! Takes the GIL for a moment, and throws what a signal handler raises.
    void check_signals() const
    {
        acquire();
        if (outliving_exit(PyErr_CheckSignals) == 0) {
            PyEval_SaveThread();
            return;
        }
        const std::exception_ptr raised =
            std::make_exception_ptr(pybind11::error_already_set());
        PyEval_SaveThread();
        std::rethrow_exception(raised);
    }

private:
    void acquire() const
    {
        outliving_exit([this] { PyEval_RestoreThread(d_thread); });
    }

    PyThreadState* d_thread;
};

} // namespace gr::alphamu::python
