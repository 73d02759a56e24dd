"""Reads cylinder models of trees, as the programs that fit them to laser scans write them."""

from treegrowth.io.read.scans.files import SCAN_SUFFIXES, is_scan, read_trees, scan_data

__all__ = ["SCAN_SUFFIXES", "is_scan", "read_trees", "scan_data"]
