// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::alphamu {

struct memory_room {
    double bytes;
    const char* limit; //!< the name of what sets it, for a message
};

//! What this process can still take, under the tightest of the machine's memory, its
//! control groups' limits and its own resource limits. Other processes are not counted.
memory_room memory_left();

} // namespace gr::alphamu
