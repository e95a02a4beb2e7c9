// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/mimo_parameters.h>

#include "parameters/checks.h"
#include "parameters/link_matrix.h"

#include <cmath>

namespace gr::alphamu {
namespace {

using checks::text;

//! Published matrices have four decimals, and the nearly singular ones are off by that.
constexpr double rounding = 1e-3;

//! 3GPP's downlink values at the transmitter and the receiver, in the order of the
//! choices.
constexpr std::array<std::pair<double, double>, 4> levels{
    { { 0, 0 }, { 0.3, 0.9 }, { 0.3, 0.3874 }, { 0.9, 0.9 } }
};

[[noreturn]] void refuse(const table::row& row, const std::string& reason)
{
    throw std::invalid_argument(row.name + (" must " + reason));
}

std::string entry_name(std::size_t i, std::size_t j)
{
    return "[" + std::to_string(i) + "][" + std::to_string(j) + "]";
}

square_matrix checked_matrix(const table::row& row, const matrix& rows, std::size_t n)
{
    const std::string shape =
        "be a " + std::to_string(n) + " by " + std::to_string(n) + " matrix, got ";
    if (rows.size() != n) {
        refuse(row, shape + std::to_string(rows.size()) + " rows");
    }
    square_matrix made{ n, {} };
    for (const auto& each : rows) {
        if (each.size() != n) {
            refuse(row, shape + "a row of " + std::to_string(each.size()));
        }
        made.entries.insert(made.entries.end(), each.begin(), each.end());
    }
    for (std::size_t k = 0; k < n * n; ++k) {
        if (!std::isfinite(std::norm(made.entries[k]))) {
            refuse(row, "be finite, but " + entry_name(k / n, k % n) + " is not");
        }
    }
    for (std::size_t i = 0; i < n; ++i) {
        if (std::abs(made.at(i, i) - 1.0) > rounding) {
            refuse(row, "have a unit diagonal, but " + entry_name(i, i) + " is not 1");
        }
        made.at(i, i) = 1;
        for (std::size_t j = 0; j < i; ++j) {
            if (std::abs(made.at(i, j) - std::conj(made.at(j, i))) > rounding) {
                refuse(row,
                       "be Hermitian, but " + entry_name(i, j) +
                           " is not the conjugate of " + entry_name(j, i));
            }
            made.at(j, i) = std::conj(made.at(i, j));
        }
    }
    const double least = least_eigenvalue(made);
    if (!(least >= -rounding)) {
        refuse(row,
               "be positive semi-definite, but has the eigenvalue " +
                   text(std::round(least * 1e4) / 1e4));
    }
    return made;
}

square_matrix one_side(const table::row& row,
                       const correlation_spec& given,
                       double usual,
                       std::size_t n)
{
    if (const auto* rows = std::get_if<matrix>(&given.value)) {
        return checked_matrix(row, *rows, n);
    }
    if (std::holds_alternative<std::string>(given.value)) {
        refuse(row, "be a number or a matrix; the named levels are for correlation");
    }
    const double a = std::holds_alternative<double>(given.value)
                         ? std::get<double>(given.value)
                         : usual;
    if (!(a >= 0 && a <= 1)) {
        refuse(row, "be from 0 to 1, or a matrix, got " + text(a));
    }
    square_matrix made{ n, std::vector<std::complex<double>>(n * n, 1) };
    for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const double apart = static_cast<double>(i - j) / static_cast<double>(n - 1);
            made.at(i, j) = made.at(j, i) = std::pow(a, apart * apart);
        }
    }
    return made;
}

void check_los_matrix(const matrix& rows, std::size_t n_rx, std::size_t n_tx)
{
    for (std::size_t r = 0; r < rows.size(); ++r) {
        if (rows.size() != n_rx || rows[r].size() != n_tx) {
            refuse(table::los_matrix,
                   "have n_rx = " + std::to_string(n_rx) +
                       " rows of n_tx = " + std::to_string(n_tx) + " numbers, got " +
                       std::to_string(rows.size()) + " row(s), one of them with " +
                       std::to_string(rows[r].size()));
        }
        for (std::size_t t = 0; t < n_tx; ++t) {
            if (!(std::abs(std::abs(rows[r][t]) - 1) <= rounding)) {
                refuse(table::los_matrix,
                       "hold numbers of magnitude 1, but " + entry_name(r, t) +
                           " has the magnitude " + text(std::abs(rows[r][t])));
            }
        }
    }
}

} // namespace

square_matrix link_matrix(const antennas& array)
{
    checks::check_fields(array, { 1, 1 });
    const auto n_tx = static_cast<std::size_t>(array.n_tx);
    const auto n_rx = static_cast<std::size_t>(array.n_rx);
    check_los_matrix(array.los_matrix, n_rx, n_tx);
    const auto& whole = array.correlation.value;
    if (const auto* rows = std::get_if<matrix>(&whole)) {
        if (array.tx_correlation.value.index() != 0 ||
            array.rx_correlation.value.index() != 0) {
            throw std::invalid_argument("give either the whole matrix as correlation, or "
                                        "tx_correlation and rx_correlation, not both");
        }
        return checked_matrix(table::correlation, *rows, n_tx * n_rx);
    }
    if (std::holds_alternative<double>(whole)) {
        refuse(table::correlation,
               "be a name or a matrix; a number is for tx_correlation or rx_correlation");
    }
    std::size_t level = 0;
    if (const auto* name = std::get_if<std::string>(&whole)) {
        checks::check(table::correlation, *name, {});
        while (table::correlation.choices.at(level) != *name) {
            ++level;
        }
    }
    const square_matrix tx = one_side(
        table::tx_correlation, array.tx_correlation, levels.at(level).first, n_tx);
    const square_matrix rx = one_side(
        table::rx_correlation, array.rx_correlation, levels.at(level).second, n_rx);
    square_matrix links{ n_tx * n_rx, {} };
    for (std::size_t i = 0; i < links.size; ++i) {
        for (std::size_t j = 0; j < links.size; ++j) {
            links.entries.push_back(tx.at(i / n_rx, j / n_rx) *
                                    rx.at(i % n_rx, j % n_rx));
        }
    }
    return links;
}

mimo_parameters resolved(mimo_parameters values)
{
    const square_matrix links = link_matrix(values);
    checks::take_paths_from_track(values, true);
    checks::assign_changes(values, {});
    checks::check_paths(values, !links.is_identity());
    checks::check_track(values, values.n_rx, values.n_tx);
    if (links.size * values.paths() > limits::max_link_paths) {
        throw std::invalid_argument(
            "n_tx * n_rx * paths must be at most " + text(limits::max_link_paths) +
            ", got " + std::to_string(values.n_tx) + " * " + std::to_string(values.n_rx) +
            " * " + std::to_string(values.paths()));
    }
    values.seed = resolve_seed(values.seed);
    return values;
}

void validate(const mimo_parameters& values) { resolved(values); }

matrix correlation_matrix(const antennas& array)
{
    const square_matrix links = link_matrix(array);
    matrix rows;
    for (const auto* row = links.entries.data(); rows.size() < links.size;
         row += links.size) {
        rows.emplace_back(row, row + links.size);
    }
    return rows;
}

} // namespace gr::alphamu
