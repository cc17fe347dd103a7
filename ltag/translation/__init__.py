"""Synchronous TAG (Shieber and Schabes 1990), over two grammars that know nothing of each other.

A pairing's text becomes `pairs`. `reading` finds the synchronous derivation in a parse, `building`
the other grammar's derivations for it, and `writing` their words.
"""
