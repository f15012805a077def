"""Times the indexer of infini-gram on the token ids that Suffuse indexes.

Its time is that of the whole process, from ids that are already in its own binary file to its suffix array
on disk. It makes no LCP array. Suffuse starts from binary ids too, and its time includes the LCP array.
Neither includes tokenizing. Both use every core.
"""
import resource
import shutil
import struct
import sys
from pathlib import Path

import inputs
import runs

PACKAGES = ["infini-gram==2.6.0", "numpy==2.2.6", "tqdm==4.67.1"]
SEPARATOR = 0xFFFF
MEMORY_GIB = 2


def python(home: Path, packages: list[str]) -> Path:
    """The interpreter of a virtual environment that has the pinned packages."""
    installed = home / "installed.txt"
    if not installed.exists() or installed.read_text().split() != packages:
        runs.timed([sys.executable, "-m", "venv", "--clear", home])
        runs.timed([home / "bin/pip", "install", "--disable-pip-version-check", *packages])
        installed.write_text("\n".join(packages))
    return home / "bin/python"


def tokenized(folder: Path, name: str) -> Path:
    """A folder with the files of the indexer's first step, which it then skips."""
    target = folder / f"{name}.infini-gram"
    if not target.exists():
        draft = target.with_suffix(".draft")
        draft.mkdir(exist_ok=True)
        with (draft / "tokenized.0").open("wb") as tokens, (draft / "offset.0").open("wb") as offsets:
            for ids in inputs.token_ids(folder, name):
                offsets.write(struct.pack("<Q", tokens.tell()))
                tokens.write(inputs.packed([SEPARATOR, *ids]))
        draft.rename(target)
    return target


def build(folder: Path, name: str) -> runs.Run:
    index = tokenized(folder, name)
    suffixes, scratch = index / "table.0", index / "scratch"
    suffixes.unlink(missing_ok=True)  # Or else the indexer would skip its work.
    open_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    interpreter = python(folder / "infini-gram-venv", PACKAGES)
    run = runs.timed([interpreter, "-m", "infini_gram.indexing", "--data_dir", index, "--save_dir", index,
                      "--temp_dir", scratch, "--mem", str(MEMORY_GIB), "--ulimit", str(open_files)])
    shutil.rmtree(scratch)
    tokens = (index / "tokenized.0").stat().st_size // 2
    if suffixes.stat().st_size < tokens or suffixes.stat().st_size % tokens:
        sys.exit(f"{suffixes} does not have a pointer for each of {tokens} tokens")
    return run
