# SPDX-License-Identifier: GPL-3.0-or-later
"""What makes a block red in GRC.

GRC must be able to check a flowgraph where it cannot import the module, so these restate the
module's checks; tests/grc compares the two. GRC shows a failed assertion as its source code.
The first assertion therefore only defines the rules, and each of the others names one in words.
"""

from .table import CUSTOM_PROFILE, LIMITS, PARAMETERS, PROFILES, Block, Parameter, longest_delay

Rules = dict[str, str]

_PATH_HELPERS = {
    "named": "profiles.get(profile.upper(), {})",
    "custom": "profile.lower() == 'custom'",
    "paths": "lambda: len(delays) if custom else named.get('paths', 1)",
    "on_path": "lambda value, path: each(value)[path % len(each(value))]",
}
_ANTENNA_HELPERS = {
    # Published matrices are rounded.
    "is_correlation": (
        "lambda r, n: numpy.shape(r) == (n, n) and numpy.isfinite(r).all()"
        " and numpy.allclose(r, numpy.conj(r).T, 0, 1e-3)"
        " and numpy.allclose(numpy.diag(r), 1, 0, 1e-3) and numpy.linalg.eigvalsh(r)[0] >= -1e-3"
    ),
    "correlates": (
        "lambda r, n: n > 1 and (correlation != 'low' if r is None"
        " else r != 0 if numpy.ndim(r) == 0 else numpy.triu(r, 1).any())"
    ),
}


def _helpers(block: Block) -> dict[str, str]:
    helpers = {
        "numpy": "__import__('numpy')",
        "each": "lambda value: [] if value is None else numpy.ravel(value).tolist()",
    }
    if block.has("paths"):
        rows = ""
        for profile in PROFILES:
            facts = {"paths": len(profile["delays"]), "longest": longest_delay(profile)}
            facts |= {"scales": True} if profile["unit"] == "spread" else {}
            facts |= {key: profile[key] for key in ("doppler", "los_doppler") if key in profile}
            rows += f"  {profile['name'].upper()!r}: {facts},\n"
        helpers |= {"profiles": f"{{\n{rows}}}"} | _PATH_HELPERS
    return helpers | (_ANTENNA_HELPERS if block.has("antennas") else {})


def _own_rules(block: Block, row: Parameter) -> Rules:
    """The rules that a row of the table implies by itself."""
    name, rules = row.name, {}
    if row.type == "choice":
        return {f"{row.label} must be one of {row.allowed()}": f"{name} in {tuple(row.choices)}"}
    unused = f"{name} is None or " if block.takes_none(row) else ""
    if name in CUSTOM_PROFILE:
        unused = "not custom or "
    elif block.takes_list(row):
        sentence = f"{row.label} must be one value, or a list with one for each path"
        rules[sentence] = f"{unused}len(each({name})) in (1, paths())"
    if row.range:
        scale = f" * {row.times}" if row.times else ""
        value = "x" if block.takes_list(row) else name
        within = f"{row.range[0]}{scale} <= {value} <= {row.range[1]}{scale}"
        if row.infinite:
            within += f" or {value} == numpy.inf"
        if row.type == "whole":
            within += f" and {value} == int({value})"
        if block.takes_list(row):
            within = f"all({within} for x in each({name}))"
        whole = "a whole number " if row.type == "whole" else ""
        rules[f"{row.label} must be {whole}from {row.allowed()}"] = unused + within
    return rules


def _half_integer_mu_if(condition: str) -> str:
    return f"not ({condition}) or all(x % 0.5 == 0 for x in each(mu))"


def _method_rules(block: Block) -> Rules:
    least = LIMITS["exact_min_mu"]
    moving = _half_integer_mu_if("method == 'exact' and 0 < kappa < numpy.inf and los_doppler")
    if block.has("paths"):
        # One kappa is the first path's. A profile with a line of sight has a los_doppler.
        kappas = "each('los_doppler' in named if kappa is None else kappa)"
        shift = "named.get('los_doppler', 0) if los_doppler is None else los_doppler"
        moving = (
            f"method != 'exact' or all(on_path(mu, path) % 0.5 == 0 or not on_path({shift}, path)"
            f" for path, k in enumerate({kappas}) if 0 < k < numpy.inf)"
        )
    return {
        "Method classical needs a Mu that is a multiple of 0.5": _half_integer_mu_if(
            "method == 'classical'"
        ),
        f"Method exact needs a Mu of 0.5, or of {least} or more": (
            f"method != 'exact' or all(x == 0.5 or x >= {least} for x in each(mu))"
        ),
        "Method exact with a moving line of sight needs a Mu that is a multiple of 0.5": moving,
    }


def _path_rules(block: Block) -> Rules:
    most, longest = LIMITS["max_paths"], LIMITS["max_delay_samples"]
    unnamed = tuple(name for name in ("flat", "custom") if name in block.profile_choices)
    scaling = ", ".join(profile["name"] for profile in PROFILES if profile["unit"] == "spread")
    links = "n_tx * n_rx * " if block.has("antennas") else ""
    return {
        "Profile must be one from its list": f"named or profile.lower() in {unnamed}",
        f"Delays and Powers must be lists of the same length, from 1 to {most}": (
            f"not custom or 1 <= len(delays) == len(powers_db) <= {most}"
        ),
        f"Delays, which are in seconds, must come to between 0 and {longest} samples": (
            f"all(0 <= x * samp_rate <= {longest} for x in"
            " (delays if custom else [named.get('longest', 0) * (delay_spread or 1)]))"
        ),
        f"Delay Spread must be given for {scaling}, and be None otherwise": (
            "(delay_spread is not None) == ('scales' in named)"
        ),
        "Max Doppler may be None only with an HF profile": (
            "doppler is not None or named.get('doppler', numpy.inf) <= samp_rate / 2"
        ),
        "Gain Outputs must be from 0 to the number of paths, on all links together": (
            f"0 <= gain_outputs <= {links}paths()"
        ),
    }


def _antenna_rules() -> Rules:
    most = LIMITS["max_link_paths"]
    matrix = "a Hermitian, positive semi-definite matrix of unit diagonal, with a row for each"
    rules = {f"Links times paths must be at most {most}": f"n_tx * n_rx * paths() <= {most}"}
    rules[f"Correlation must be one from its list, or {matrix} link"] = (
        f"correlation in {tuple(PARAMETERS['correlation'].choices)}"
        " if isinstance(correlation, str) else is_correlation(correlation, n_tx * n_rx)"
    )
    for side in ("tx", "rx"):
        name = f"{side}_correlation"
        rules[f"{PARAMETERS[name].label} must be None, from 0 to 1, or {matrix} antenna"] = (
            f"{name} is None or"
            f" (0 <= {name} <= 1 if numpy.ndim({name}) == 0 else is_correlation({name}, n_{side}))"
        )
    rules["A matrix in Correlation needs None in Transmit and Receive Correlation"] = (
        "isinstance(correlation, str) or tx_correlation is rx_correlation is None"
    )
    rules["Method exact with correlated links needs a Mu that is a multiple of 0.5"] = (
        _half_integer_mu_if(
            "method == 'exact' and (correlates(tx_correlation, n_tx) or correlates(rx_correlation,"
            " n_rx) if isinstance(correlation, str) else correlates(correlation, n_tx * n_rx))"
        )
    )
    return rules


def assertions(block: Block) -> list[str]:
    """Return the block's ``asserts``."""
    rules: Rules = {}
    for row in block.parameters:
        rules |= _own_rules(block, row)
    rules |= _method_rules(block)
    rules |= _path_rules(block) if block.has("paths") else {}
    rules |= _antenna_rules() if block.has("antennas") else {}

    lines = [f"{name} := {code}," for name, code in _helpers(block).items()]
    lines.append("require := lambda rule: {")
    lines += [f"  {sentence!r}:\n    lambda: {code}," for sentence, code in rules.items()]
    definitions = "\n".join(["${ [", *lines, "}[rule]()] }"])
    return [definitions, *(f"${{ require({sentence!r}) }}" for sentence in rules)]
