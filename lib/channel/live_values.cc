// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/live_values.h"

#include "parameters/fields.h"

namespace gr::alphamu {
namespace {

void keep(archive& state, double& number) { state(number); }

template <class Number>
void keep(archive& state, std::vector<Number>& list)
{
    std::size_t size = list.size();
    state(size);
    archive::expect(!state.loading() || size <= state.bytes().size() / sizeof(Number));
    list.resize(size);
    if (size != 0) {
        state.array(list.data(), size);
    }
}

bool kept_flag(archive& state, bool flag)
{
    std::uint8_t byte = flag ? 1 : 0;
    state(byte);
    return byte != 0;
}

void keep(archive& state, std::optional<double>& number)
{
    double value = number.value_or(0);
    state(value);
    number = kept_flag(state, number.has_value()) ? std::optional(value) : std::nullopt;
}

void keep(archive& state, track_ptr& given)
{
    if (!kept_flag(state, given != nullptr)) {
        return;
    }
    track::columns table = given ? given->table() : track::columns();
    keep(state, table.time);
    for (auto* column :
         { &table.gain_db, &table.delay, &table.freq_offset, &table.phase }) {
        keep(state, column->values);
        keep(state, column->shape);
    }
    table.repeat = kept_flag(state, table.repeat);
    if (state.loading()) {
        given = std::make_shared<const track>(std::move(table));
    }
}

} // namespace

void save_live_values(archive& state, const mimo_parameters& values)
{
    selective_changes all;
    const auto take = [](const table::row&, auto& field, const auto& value) {
        field.emplace(value);
    };
    for_each_shared_field(all, values, take);
    for_each_shared_field(all, values.profile, take);
    for_each_field(all, [&](const table::row&, auto& field) { keep(state, *field); });
}

selective_changes load_live_values(archive& state)
{
    selective_changes all;
    for_each_field(all, [&](const table::row&, auto& field) {
        using value = typename std::decay_t<decltype(field)>::value_type;
        keep(state, field.emplace(value()));
    });
    return all;
}

} // namespace gr::alphamu
