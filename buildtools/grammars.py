"""`python -m buildtools.grammars FOLDER` writes the compiled form that `ltag.precompiled` reads.

Of the package's dependencies it needs only lark.
"""

from __future__ import annotations

import sys
from pathlib import Path

from ltag import cache, precompiled, registry
from ltag.errors import GrammarError
from ltag.formats.detection import detect
from ltag.formats.sources import Sources
from ltag.memory import collector_paused
from ltag.saving import write_whole


@collector_paused()
def precompile(folder: Path) -> None:
    """Compile the grammar of a package, as far as it has changed."""
    main = folder / registry.MAIN_FILE
    kept = cache.read(precompiled.file_of(main), folder)
    if not (kept and kept.is_current):
        sources = Sources()
        definition = detect(main).read(sources, False, kept and kept.definition)
        data = cache.contents(sources.digests, definition, folder)
        write_whole({precompiled.file_of(main): data})


if __name__ == "__main__":
    try:
        precompile(Path(sys.argv[1]).absolute())
    except GrammarError as error:
        sys.exit(str(error))
