# SPDX-License-Identifier: GPL-3.0-or-later
"""A throwaway copy of this machine's root, in which apt can install and remove packages."""

import os
import subprocess

import pytest

from ..grc.support import run

AS_ROOT = [] if os.geteuid() == 0 else ["sudo", "-n"]

# Writes go to memory, and the mounts last only until the shell's input closes.
MOUNT = """
set -e
layers=$1 shared=$2
mount -t tmpfs tmpfs "$layers"
cd "$layers"
mkdir -m 755 upper work root
mount -t overlay overlay -o lowerdir=/,upperdir=upper,workdir=work root
mount --rbind /dev root/dev
mount -t proc proc root/proc
mkdir -p "root$shared"
mount --bind "$shared" "root$shared"
echo $$
read -r _
"""


class ScratchRoot:
    """An overlay in a mount namespace of its own. Only the folder `shared` is the real one."""

    def __init__(self, shared):
        self.shared = shared
        self.layers = shared / "layers"

    def __enter__(self):
        self.layers.mkdir()
        namespace = ["unshare", "--mount", "--propagation", "private"]
        command = [*AS_ROOT, *namespace, "sh", "-c", MOUNT, "sh", self.layers, self.shared]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        self.holder = subprocess.Popen(command, text=True, **pipes)
        pid = self.holder.stdout.readline().strip()
        if not pid:
            pytest.skip(f"a scratch root needs the right to mount: {self.holder.communicate()[1]}")
        self.inside = [*AS_ROOT, "nsenter", "--target", pid, "--mount"]
        return self

    def __exit__(self, *_):
        self.holder.communicate(timeout=60)

    def run(self, *command):
        """Run a program in the shared folder, with no variable but PATH and HOME."""
        plain = ["env", "-i", "-C", self.shared, "PATH=/usr/sbin:/usr/bin", f"HOME={self.shared}"]
        return run(*self.inside, "chroot", self.layers / "root", *plain, *command, timeout=600)

    def written(self, *folders):
        """The files and folders under these that were made or changed, and still exist."""
        upper = self.layers / "upper"
        found = run(*self.inside, "find", *(upper / folder for folder in folders))
        return [line.removeprefix(str(upper)) for line in found.splitlines()]
