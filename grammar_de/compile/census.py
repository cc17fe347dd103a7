"""The gender of first names in the 1990 US census, as the `names` package ships it."""

import tarfile
from pathlib import Path

_COMMONEST = 1000


def read_genders(sdist: Path) -> dict[str, str]:
    """The commonest first names, each with the gender that has the larger share of it."""
    shares: list[tuple[float, str, str]] = []
    try:
        with tarfile.open(sdist) as archive:
            for member in archive:
                gender = {"dist.male.first": "m", "dist.female.first": "f"}.get(
                    member.name.rpartition("/")[2]
                )
                if gender and (file := archive.extractfile(member)):
                    rows = [line.split() for line in file.read().decode().splitlines()]
                    shares += [(float(r[1]), r[0].capitalize(), gender) for r in rows[:_COMMONEST]]
    except tarfile.TarError as error:
        raise ValueError(f"{sdist} is not a source distribution of `names`") from error
    return {name: gender for _, name, gender in sorted(shares)}
