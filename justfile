geopairs := "cargo run --release --quiet --"

# List the recipes
default:
    @just --list --unsorted

# Rebuild images/, results/ and report/
reproduce *args:
    {{ geopairs }} reproduce {{ args }}

# Run the Rust tests
test *args:
    cargo test {{ args }}

# Run the experiments again and compare with the baselines; --update accepts the new numbers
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
sweep-repulsion distances="1..11" sizes="25" images="5": (sweep "repulsion-sweep" sizes distances images "strategies = ['spiral', 'repulsion']")

# Sweep image sizes into sweeps/report, as in: just sweep-size 10,20,40
sweep-size sizes="10,20,30,40" images="5": (sweep "size-sweep" sizes "3" images "")

[private]
sweep name sizes distances images strategies:
    #!/usr/bin/env sh
    set -e
    mkdir -p sweeps
    cat > sweeps/{{ name }}.toml <<END
    families = ['bumps', 'hairpin', 'random']
    sizes = ['{{ replace(sizes, ",", "', '") }}']
    image-seeds = '1..$(({{ images }} + 1))'
    repulsion = ['{{ replace(distances, ",", "', '") }}']
    seeds = 3
    {{ strategies }}
    END
    {{ geopairs }} run sweeps/{{ name }}.toml -o sweeps/results
    {{ geopairs }} report --results sweeps/results -o sweeps/report
