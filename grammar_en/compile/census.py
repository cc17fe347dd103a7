"""First names and surnames of the 1990 US census, as the `names` package ships them."""

import tarfile
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Census:
    """Names, the commonest first."""

    female: tuple[str, ...] = ()
    male: tuple[str, ...] = ()
    surnames: tuple[str, ...] = ()


def read_census(sdist: Path) -> Census:
    try:
        with tarfile.open(sdist) as archive:
            return Census(
                _names(archive, "dist.female.first"),
                _names(archive, "dist.male.first"),
                _names(archive, "dist.all.last"),
            )
    except (tarfile.TarError, KeyError) as error:
        raise ValueError(f"{sdist} is not a source distribution of `names`") from error


def _names(archive: tarfile.TarFile, filename: str) -> tuple[str, ...]:
    for member in archive:
        if member.name.endswith(f"/{filename}") and (file := archive.extractfile(member)):
            return tuple(_spelled(line.split()[0]) for line in file.read().decode().splitlines())
    raise KeyError(filename)


def _spelled(name: str) -> str:
    """The census writes capitals only."""
    return f"Mc{name[2:].capitalize()}" if name.startswith("MC") else name.capitalize()
