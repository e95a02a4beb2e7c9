// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/memory_left.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

namespace gr::alphamu {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

//! The least of the numbers in `file` of a control group and of all groups above it.
double least_above(const std::string& mount, std::string group, const std::string& file)
{
    double least = unlimited;
    for (;; group.erase(group.rfind('/'))) {
        double limit = 0;
        if (std::ifstream(std::string(mount).append(group).append(file)) >> limit) {
            least = std::min(least, limit);
        }
        if (group.find('/') == std::string::npos) {
            return least;
        }
    }
}

double control_group_limit()
{
    double least = unlimited;
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const std::string group = line.substr(std::min(line.find('/'), line.size()));
        if (line.rfind("0::", 0) == 0) {
            least = std::min(least, least_above("/sys/fs/cgroup", group, "/memory.max"));
        } else if (line.find(":memory:") != std::string::npos) {
            least = std::min(
                least,
                least_above("/sys/fs/cgroup/memory", group, "/memory.limit_in_bytes"));
        }
    }
    return least;
}

double resource_limit(int resource)
{
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
               ? static_cast<double>(limit.rlim_cur)
               : unlimited;
}

} // namespace

memory_room memory_left()
{
    const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
    double mapped = 0;
    double resident = 0;
    std::ifstream("/proc/self/statm") >> mapped >> resident;
    const auto pages = static_cast<double>(sysconf(_SC_PHYS_PAGES));
    const memory_room least = std::min<memory_room>(
        { { pages > 0 ? (pages - resident) * page : unlimited, "this machine's memory" },
          { control_group_limit() - resident * page,
            "the memory that this container or control group may use" },
          { resource_limit(RLIMIT_AS) - mapped * page,
            "the address space that ulimit -v allows" } },
        [](const memory_room& a, const memory_room& b) { return a.bytes < b.bytes; });
    return { std::max(least.bytes, 0.0), least.limit };
}

} // namespace gr::alphamu
