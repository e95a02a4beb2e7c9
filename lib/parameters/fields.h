// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "generated/parameter_table.h"

#include <type_traits>

// Joins the table's rows to the members of the same names in the public structs.
namespace gr::alphamu {

//! Calls visit(row, get) for each parameter, where get(values) is its member if there is
//! one.
template <class Visit>
void for_each_parameter(const Visit& visit)
{
// NOLINTBEGIN(bugprone-macro-parentheses)
#define ALPHAMU_VISIT(name) \
    visit(table::name,      \
          [](auto& values) -> decltype((values.name)) { return values.name; });
    // NOLINTEND(bugprone-macro-parentheses)
    ALPHAMU_EACH_PARAMETER(ALPHAMU_VISIT)
#undef ALPHAMU_VISIT
}

//! Calls visit(row, member) for each parameter that is a member of `values`.
template <class Values, class Visit>
void for_each_field(Values& values, const Visit& visit)
{
    for_each_parameter([&](const table::row& row, auto get) {
        if constexpr (std::is_invocable_v<decltype(get), Values&>) {
            visit(row, get(values));
        }
    });
}

//! Calls visit(row, a's member, b's member) for each parameter that both have.
template <class A, class B, class Visit>
void for_each_shared_field(A& a, B& b, const Visit& visit)
{
    for_each_parameter([&](const table::row& row, auto get) {
        using getter = decltype(get);
        if constexpr (std::is_invocable_v<getter, A&> &&
                      std::is_invocable_v<getter, B&>) {
            visit(row, get(a), get(b));
        }
    });
}

//! Copies the changes that are given into the members of the same names.
template <class Values, class Changes>
void assign_given(Values& values, const Changes& wanted)
{
    for_each_shared_field(
        values, wanted, [](const table::row&, auto& value, const auto& given) {
            if (given) {
                value = *given;
            }
        });
}

} // namespace gr::alphamu
