"""Learning models from treebanks and plain text. Only the networks need PyTorch."""
