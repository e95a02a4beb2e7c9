// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/command.h"

#include "parameters/fields.h"

#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>

namespace gr::alphamu {
namespace {

//! A value as a log line may quote it: short, printable, and never a whole payload.
std::string excerpt(const pmt::pmt_t& value)
{
    if (pmt::is_pair(value)) {
        return "a pair or list";
    }
    if (pmt::is_vector(value) || pmt::is_tuple(value) || pmt::is_uniform_vector(value)) {
        return "a vector of length " + std::to_string(pmt::length(value));
    }
    constexpr std::size_t longest = 20;
    std::string text = pmt::write_string(value).substr(0, longest);
    for (char& c : text) {
        c = c >= ' ' && c <= '~' ? c : '?';
    }
    return "'" + text + "'";
}

double to_number(const std::string& key, const pmt::pmt_t& value)
{
    if (pmt::is_uint64(value)) {
        return static_cast<double>(pmt::to_uint64(value));
    }
    if (pmt::is_real(value) || pmt::is_integer(value)) {
        return pmt::to_double(value);
    }
    throw std::invalid_argument(key + " must be a real number, got " + excerpt(value));
}

template <class Number>
per_path widened(const std::vector<Number>& numbers)
{
    return std::vector<double>(numbers.begin(), numbers.end());
}

per_path to_numbers(const std::string& key, const pmt::pmt_t& value)
{
    if (pmt::is_f64vector(value)) {
        return pmt::f64vector_elements(value);
    }
    if (pmt::is_f32vector(value)) {
        return widened(pmt::f32vector_elements(value));
    }
    if (pmt::is_s32vector(value)) {
        return widened(pmt::s32vector_elements(value));
    }
    if (pmt::is_s64vector(value)) {
        return widened(pmt::s64vector_elements(value));
    }
    if (pmt::is_vector(value) || pmt::is_tuple(value)) {
        const pmt::pmt_t tuple = pmt::to_tuple(value);
        std::vector<double> numbers(pmt::length(tuple));
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            numbers[i] = to_number(key, pmt::tuple_ref(tuple, i));
        }
        return numbers;
    }
    return to_number(key, value);
}

void convert(const table::row& row,
             const pmt::pmt_t& value,
             std::optional<per_path>& field)
{
    field = row.from_profile && pmt::is_null(value) ? per_path()
                                                    : to_numbers(row.name, value);
}

void convert(const table::row& row, const pmt::pmt_t& value, std::optional<double>& field)
{
    const per_path list =
        row.per_path ? to_numbers(row.name, value) : to_number(row.name, value);
    if (list.size() != 1) {
        throw std::invalid_argument(std::string(row.name) +
                                    " must be one value on a flat block, got " +
                                    std::to_string(list.size()) + " values");
    }
    field = list.front();
}

void convert(const table::row& row,
             const pmt::pmt_t& value,
             std::optional<std::optional<double>>& field)
{
    field.emplace(pmt::is_null(value) ? std::nullopt
                                      : std::optional(to_number(row.name, value)));
}

bool is_entry(const pmt::pmt_t& item)
{
    return pmt::is_pair(item) && pmt::is_symbol(pmt::car(item));
}

//! A vector of numbers, or one of rows with a number for each path.
track::column to_column(const std::string& key, const pmt::pmt_t& value)
{
    const bool is_list = pmt::is_vector(value) || pmt::is_tuple(value);
    const pmt::pmt_t rows = is_list ? pmt::to_tuple(value) : pmt::make_tuple();
    if (pmt::length(rows) == 0 || pmt::is_number(pmt::tuple_ref(rows, 0))) {
        return { to_numbers(key, value), {} };
    }
    track::column made;
    for (std::size_t k = 0; k < pmt::length(rows); ++k) {
        const per_path row = to_numbers(key, pmt::tuple_ref(rows, k));
        if (k != 0 && row.size() != made.shape[0]) {
            throw std::invalid_argument(key + " must have as many paths in every row");
        }
        made.shape = { row.size() };
        made.values.insert(made.values.end(), row.begin(), row.end());
    }
    return made;
}

void convert(const table::row& /*row*/,
             const pmt::pmt_t& value,
             std::optional<track_ptr>& field)
{
    if (pmt::is_null(value)) {
        field.emplace();
        return;
    }
    track::columns table;
    const std::map<std::string, track::column*> columns{ { "gain_db", &table.gain_db },
                                                         { "delay", &table.delay },
                                                         { "freq_offset",
                                                           &table.freq_offset },
                                                         { "phase", &table.phase } };
    for (pmt::pmt_t rest = value; !pmt::is_null(rest); rest = pmt::cdr(rest)) {
        if (!pmt::is_pair(rest) || !is_entry(pmt::car(rest))) {
            throw std::invalid_argument("track must be a dict of its columns, got " +
                                        excerpt(value));
        }
        const std::string key = pmt::symbol_to_string(pmt::caar(rest));
        const pmt::pmt_t given = pmt::cdar(rest);
        if (key == "time") {
            table.time = to_numbers(key, given);
        } else if (key == "repeat" && pmt::is_bool(given)) {
            table.repeat = pmt::to_bool(given);
        } else if (const auto column = columns.find(key); column != columns.end()) {
            *column->second = to_column(key, given);
        } else {
            throw std::invalid_argument("a track has the columns time, gain_db, delay, "
                                        "freq_offset and phase, and "
                                        "the flag repeat, got " +
                                        excerpt(pmt::caar(rest)));
        }
    }
    field = std::make_shared<const track>(std::move(table));
}

template <class Changes>
void read_entry(const pmt::pmt_t& entry, bool has_input, Changes& wanted)
{
    const std::string key = pmt::symbol_to_string(pmt::car(entry));
    const auto taken = [has_input](const table::row& row) {
        return has_input || !table::holds(row.needs, "input");
    };
    bool found = false;
    for_each_field(wanted, [&](const table::row& row, auto& field) {
        if (key == row.name && taken(row)) {
            if (field) {
                throw std::invalid_argument(key + " is given twice");
            }
            convert(row, pmt::cdr(entry), field);
            found = true;
        }
    });
    if (!found) {
        std::string keys;
        for_each_field(wanted, [&](const table::row& row, const auto&) {
            keys += taken(row) ? row.name + std::string(", ") : "";
        });
        throw std::invalid_argument("key must be one of " + keys + "got " +
                                    excerpt(pmt::car(entry)));
    }
}

} // namespace

template <class Changes>
Changes read_command(const pmt::pmt_t& command, bool has_input)
{
    if (!command) {
        throw std::invalid_argument("a command must be a dict or a pair, got nothing");
    }
    Changes wanted;
    if (is_entry(command)) {
        read_entry(command, has_input, wanted);
        return wanted;
    }
    // A dict is a list of entries. Walking it, unlike pmt::is_dict, turns away a PDU.
    for (pmt::pmt_t rest = command; !pmt::is_null(rest); rest = pmt::cdr(rest)) {
        if (!pmt::is_pair(rest) || !is_entry(pmt::car(rest))) {
            throw std::invalid_argument(
                "a command must be a dict or a pair with symbols as keys, got " +
                excerpt(command));
        }
        read_entry(pmt::car(rest), has_input, wanted);
    }
    return wanted;
}

template changes read_command(const pmt::pmt_t&, bool);
template selective_changes read_command(const pmt::pmt_t&, bool);

} // namespace gr::alphamu
