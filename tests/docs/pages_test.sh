# Every Io block of the README and the manual runs, and gives the results that it states.
here=$(realpath "$(dirname "$0")")
cd "$here/../.." || exit
exec python3 -B "$here/run_blocks.py" "$1" $(find README.md docs -name '*.md' | sort)
