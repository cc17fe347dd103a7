"""The workbench in a browser, which `ltag serve` opens. See docs/workbench.md."""
