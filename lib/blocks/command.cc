// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/command.h"

#include <cstdint>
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
    constexpr std::size_t longest = 40;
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

std::optional<double> to_r_hat(const pmt::pmt_t& value)
{
    return pmt::is_null(value) ? std::nullopt : std::optional(to_number("r_hat", value));
}

template <class Value>
void fill(std::optional<Value>& field, const std::string& key, Value value)
{
    if (field) {
        throw std::invalid_argument(key + " is given twice");
    }
    field.emplace(std::move(value));
}

bool is_entry(const pmt::pmt_t& item)
{
    return pmt::is_pair(item) && pmt::is_symbol(pmt::car(item));
}

void read_entry(const pmt::pmt_t& entry, selective_changes& wanted)
{
    const std::string key = pmt::symbol_to_string(pmt::car(entry));
    const pmt::pmt_t value = pmt::cdr(entry);
    if (key == "alpha") {
        fill(wanted.alpha, key, to_numbers(key, value));
    } else if (key == "mu") {
        fill(wanted.mu, key, to_numbers(key, value));
    } else if (key == "doppler") {
        fill(wanted.doppler, key, to_number(key, value));
    } else if (key == "samp_rate") {
        fill(wanted.samp_rate, key, to_number(key, value));
    } else if (key == "r_hat") {
        fill(wanted.r_hat, key, to_r_hat(value));
    } else {
        throw std::invalid_argument(
            "key must be one of alpha, mu, doppler, samp_rate, r_hat, got " +
            excerpt(pmt::car(entry)));
    }
}

std::optional<double> single(const std::string& key, const std::optional<per_path>& list)
{
    if (list && list->size() != 1) {
        throw std::invalid_argument(key + " must be one value on a flat block, got " +
                                    std::to_string(list->size()) + " values");
    }
    return list ? std::optional(list->front()) : std::nullopt;
}

} // namespace

void read_command(const pmt::pmt_t& command, selective_changes& wanted)
{
    if (!command) {
        throw std::invalid_argument("a command must be a dict or a pair, got nothing");
    }
    if (is_entry(command)) {
        read_entry(command, wanted);
        return;
    }
    // A dict is a list of entries. Walking it, unlike pmt::is_dict, turns away a PDU.
    for (pmt::pmt_t rest = command; !pmt::is_null(rest); rest = pmt::cdr(rest)) {
        if (!pmt::is_pair(rest) || !is_entry(pmt::car(rest))) {
            throw std::invalid_argument(
                "a command must be a dict or a pair with symbols as keys, got " +
                excerpt(command));
        }
        read_entry(pmt::car(rest), wanted);
    }
}

void read_command(const pmt::pmt_t& command, changes& wanted)
{
    selective_changes read;
    read_command(command, read);
    wanted = { single("alpha", read.alpha),
               single("mu", read.mu),
               read.doppler,
               read.samp_rate,
               read.r_hat };
}

} // namespace gr::alphamu
