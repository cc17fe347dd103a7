"""The XML that the XMG compiler writes and TuLiPA reads."""
