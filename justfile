geopairs := "cargo run --release --quiet --"

# List the recipes
default:
    @just --list --unsorted

# Rebuild images/, results/ and report/; --all runs the long experiments too
reproduce *args:
    {{ geopairs }} reproduce {{ args }}

# Run the Rust tests
test *args:
    cargo test {{ args }}

# Run the experiments again, or those named, and compare with the baselines; --update accepts the new numbers
check *args:
    {{ geopairs }} check {{ args }}

# Check formatting, clippy and rustdoc
lint:
    bash .ci/lint

# Run criterion, then time the peers into results/timings and redraw the report
bench *args: bench-build
    cargo bench
    {{ quote(just_executable()) }} time {{ args }}

# Build all that the benchmark needs
bench-build:
    cargo bench --no-run
    cargo build --release --bins --examples
    python3 -m venv target/bench-venv
    target/bench-venv/bin/pip install --quiet '.[bench]'

# After bench-build, time suites and keep the others' timings, as in: just time --suite sites
time *args:
    target/bench-venv/bin/python benches/peers.py {{ args }}
    target/release/geopairs report

# Sweep repulsion distances into sweeps/report, as in: just sweep-repulsion 1,2,4,8 25,50
sweep-repulsion distances="1..11" sizes="25" images="10" *args:
    {{ geopairs }} sweep --strategies spiral,repulsion --repulsion {{ quote(distances) }} --sizes {{ quote(sizes) }} --images {{ quote(images) }} {{ args }}

# Sweep image sizes into the same report, as in: just sweep-size 10,20,40
sweep-size sizes="10,20,30,40" images="10" *args:
    {{ geopairs }} sweep --sizes {{ quote(sizes) }} --images {{ quote(images) }} {{ args }}
