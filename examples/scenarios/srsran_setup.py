#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Write a folder from which an existing build of srsRAN 4G plays the radios of a scenario.

Each radio gets a script NAME.sh that starts it, and passes further arguments on:

  a radio with tx and rx whose name begins with enb or gnb   srsenb
  any other radio with tx and rx                             srsue
  a radio with only tx                                       pdsch_enodeb
  a radio with only rx                                       pdsch_ue

They use only the ZeroMQ device, and look for a core network on loopback. If root starts one,
it runs as the user nobody, so that it gets no real-time priority.
"""

from __future__ import annotations

import argparse
import os
import re
import shlex
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

from gnuradio.alphamu.emulator import Scenario, read_scenario

RESOURCE_BLOCKS = {1.92e6: 6, 3.84e6: 15, 5.76e6: 25, 11.52e6: 50, 15.36e6: 75, 23.04e6: 100}
PLACES = {
    "srsenb": "srsenb/src",
    "srsue": "srsue/src",
    "pdsch_enodeb": "lib/examples",
    "pdsch_ue": "lib/examples",
}
# Any key will do, since no core network has to know it.
KEY = "0123456789abcdef0123456789abcdef"
START = """\
#!/bin/sh
cd "$(dirname "$0")" || exit
[ "$(id -u)" != 0 ] ||
    exec setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups sh "./${{0##*/}}" "$@"
# FFTW keeps its plans in HOME, which shortens every start after the first.
HOME=$PWD exec {command} "$@"
"""


def program_of(scenario: Scenario, name: str) -> str:
    """Return the name of the program that plays a radio."""
    radio = scenario.radios[name]
    if radio.tx and radio.rx:
        return "srsenb" if name.startswith(("enb", "gnb")) else "srsue"
    return "pdsch_enodeb" if radio.tx else "pdsch_ue"


def device_args(scenario: Scenario, name: str) -> str:
    """Return the settings of a radio's ZeroMQ device."""
    radio = scenario.radios[name]
    ports = [
        f"{side}_port{k if len(addresses) > 1 else ''}={address}"
        for side, addresses in (("tx", radio.tx), ("rx", radio.rx))
        for k, address in enumerate(addresses)
    ]
    return ",".join([*ports, f"base_srate={scenario.samp_rate:.0f}"])


def as_ini(sections: Mapping[str, Mapping[str, object]]) -> str:
    """Return the text of a configuration file."""
    return "\n".join(
        f"[{section}]\n" + "".join(f"{key} = {value}\n" for key, value in values.items())
        for section, values in sections.items()
    )


def base_station(name: str, number: int, antennas: int, blocks: int) -> dict[str, dict]:
    """Return the settings of srsenb but for its radio and log."""
    own = f"127.0.1.{number}"
    return {
        "enb": {
            "enb_id": hex(number),
            "mcc": "001",
            "mnc": "01",
            "n_prb": blocks,
            "nof_ports": antennas,
            "tm": 1 if antennas == 1 else 3,
            "mme_addr": "127.0.1.100",
            "gtp_bind_addr": own,
            "s1c_bind_addr": own,
        },
        "enb_files": {"sib_config": "sib.conf", "rb_config": "rb.conf", "rr_config": f"{name}.rr"},
        "expert": {"alarms_filename": f"{name}.alarms", "nof_phy_threads": 1},
    }


def handset(number: int, antennas: int) -> dict[str, dict]:
    """Return the settings of srsue but for its radio and log."""
    identity = {"imsi": f"00101{number:010}", "imei": f"{number:015}"}
    return {
        "rf": {"nof_antennas": antennas},
        "usim": {"mode": "soft", "algo": "milenage", "k": KEY, "opc": KEY} | identity,
        "phy": {"nof_phy_threads": 1},
        "gw": {"ip_devname": f"tun_ue{number}"},
    }


def set_up(scenario: Scenario, build: Path, folder: Path, source: Path) -> None:
    """Write every radio's files. ``source`` has srsRAN's own examples of a cell's settings."""
    if scenario.samp_rate not in RESOURCE_BLOCKS:
        rates = ", ".join(f"{rate / 1e6:g}e6" for rate in RESOURCE_BLOCKS)
        raise ValueError(f"srsRAN 4G needs a samp_rate that is one of {rates}")
    blocks = RESOURCE_BLOCKS[scenario.samp_rate]
    files: dict[str, str] = {}
    numbers = dict.fromkeys(PLACES, 0)
    for name, radio in scenario.radios.items():
        program = program_of(scenario, name)
        path = build.resolve() / PLACES[program] / program
        if not path.is_file():
            raise ValueError(f"{path} does not exist, and the radio {name} needs it")
        antennas = max(len(radio.tx), len(radio.rx))
        if antennas > 2 or (radio.tx and radio.rx and len(radio.tx) != len(radio.rx)):
            raise ValueError(f"{name} must have one or two antennas, as many in tx as in rx")
        number = numbers[program] = numbers[program] + 1
        device = device_args(scenario, name)
        words: list[object] = ["-I", "zmq", "-a", device, "-f", "2400000000"]
        if program == "pdsch_enodeb":
            words += ["-p", blocks, "-c", number, "-g", 0, "-x", 1 if antennas == 1 else 3]
        elif program == "pdsch_ue":
            words += ["-A", antennas, "-g", 1, "-r", "1234"]
        else:
            words = [f"{name}.conf"]
            if program == "srsenb":
                sections = base_station(name, number, antennas, blocks)
                sib, rb, rr = (
                    (source / "srsenb" / f"{part}.conf.example").read_text(encoding="utf-8")
                    for part in ("sib", "rb", "rr")
                )
                rr = re.sub(r"(?m)^(\s*pci\s*=\s*)\d+", rf"\g<1>{number}", rr, count=1)
                files |= {"sib.conf": sib, "rb.conf": rb, f"{name}.rr": rr}
            else:
                sections = handset(number, antennas)
            zmq = {"device_name": "zmq", "device_args": device, "tx_gain": 10, "rx_gain": 0}
            sections["rf"] = zmq | sections.get("rf", {})
            sections["log"] = {"filename": f"{name}.log", "all_level": "warning"}
            files[f"{name}.conf"] = as_ini(sections)
        files[f"{name}.sh"] = START.format(command=shlex.join(map(str, [path, *words])))

    if not folder.exists():
        folder.mkdir(parents=True)
        if os.geteuid() == 0:
            shutil.chown(folder, "nobody")
    for file, text in files.items():
        (folder / file).write_text(text, encoding="utf-8")
        (folder / file).chmod(0o755 if file.endswith(".sh") else 0o644)


def main() -> None:
    """Read the command line, and write the folder."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scenario", type=Path, help="The scenario's file.")
    parser.add_argument("build", type=Path, help="The folder in which srsRAN 4G was built.")
    parser.add_argument("folder", type=Path, help="The folder to write.")
    parser.add_argument(
        "--source", type=Path, help="srsRAN's source. The default is the folder above the build."
    )
    args = parser.parse_args()
    try:
        scenario = read_scenario(args.scenario)
        set_up(scenario, args.build, args.folder, args.source or args.build.resolve().parent)
    except (ValueError, OSError) as error:
        sys.exit(f"{parser.prog}: {error}")
    for name in scenario.radios:
        print(f"{args.folder / name}.sh starts {program_of(scenario, name)}")


if __name__ == "__main__":
    main()
