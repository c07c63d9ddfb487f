"""Prints a table of N rules with N/2 states and N/2 symbols, all of which can occur."""

import sys

print("initial q00000;")
for i in range(int(sys.argv[1]) // 2):
    print(f"q{i:05} -> q{i + 1:05} : a<b> [_/d{i:05}] R;")
    print(f"q{i:05} -> q{i // 2:05} : tau [d{i // 2:05}/_] L;")
