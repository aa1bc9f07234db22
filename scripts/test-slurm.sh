#!/usr/bin/env bash
# Runs a plan on a real Slurm, holds an array and cancels a task midway, and compares the rows with a local run's.
# Slurm and munge are installed if they are missing, and run on loopback under a configuration of their own.
set -euo pipefail

certiopt=$(realpath "${CERTIOPT:-$(dirname "$0")/../target/release/certiopt}")
[ -x "$certiopt" ] || { echo "build the release binary first: $certiopt" >&2; exit 2; }
PATH=$PATH:/usr/sbin
as_root=()
[ "$(id -u)" = 0 ] || as_root=(sudo)

fail() {
    echo "test-slurm: $*" >&2
    tail -n 20 "$work"/*.log >&2 || true
    echo "0 passed, 1 failed"
    exit 1
}

# Waits up to two minutes for a command to succeed.
await() {
    local deadline=$((SECONDS + 120))
    until "$@" >/dev/null 2>&1; do
        [ "$SECONDS" -lt "$deadline" ] || fail "gave up waiting for: $*"
        sleep 0.2
    done
}

install_packages() {
    type slurmctld slurmd sbatch munged >/dev/null 2>&1 && return
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends slurmctld slurmd slurm-client munge >/dev/null
}

# Ends the processes that this script started, each by its number.
stop() {
    local file pid
    [ -z "${batch:-}" ] || { kill "$batch" && wait "$batch"; } 2>/dev/null || true
    for file in "$work"/{slurmd,slurmctld,munged}.pid; do
        pid=$("${as_root[@]}" cat "$file" 2>/dev/null) || continue
        "${as_root[@]}" kill "$pid" 2>/dev/null || continue
        timeout 10 tail --pid="$pid" -s 0.1 -f /dev/null || "${as_root[@]}" kill -9 "$pid" || true
    done
    "${as_root[@]}" rm -rf "$work"
}

free_ports() {
    python3 -c '
import socket
held = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(own.getsockname()[1] for own in held))'
}

is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }

start() {
    local host controller_port node_port
    host=$(hostname -s)
    read -r controller_port node_port < <(free_ports)
    mkdir "$work"/{state,spool}
    cat >"$SLURM_CONF" <<CONF
ClusterName=certiopt
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=3
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
NodeName=$host NodeAddr=127.0.0.1 CPUs=3 RealMemory=30000
PartitionName=test Nodes=ALL State=UP
CONF
    "${as_root[@]}" sh -c 'umask 077; head -c 128 /dev/urandom >"$1"' - "$work/munge.key"
    # --force lets the key and the socket lie in a temporary folder.
    "${as_root[@]}" munged --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
        --pid-file="$work/munged.pid" --log-file="$work/munged.log" --seed-file="$work/munge.seed"
    "${as_root[@]}" slurmctld -f "$SLURM_CONF"
    "${as_root[@]}" env SLURM_CONF="$SLURM_CONF" slurmd -f "$SLURM_CONF" -N "$host"
    await is_idle
}

# Without the times and the memory, which differ from run to run.
rows() { sed -E 's/"(seconds|cpu_seconds|peak_bytes)":[^,]*,//g' "$1/results.jsonl"; }

install_packages
work=$(mktemp -d)
chmod 755 "$work"
export SLURM_CONF=$work/slurm.conf
trap stop EXIT
trap 'exit 130' INT TERM
start

# The folder's name needs quoting in a shell and in Slurm's file patterns.
mkdir "$work/a plan %j"
cd "$work/a plan %j"
cat >plan.toml <<'PLAN'
problem = "makespan"
families = [{ family = "star links=3 calls=8", seeds = 12 }]
algorithms = ["greedy", "dbls"]
time_limit = 200
commands = { held = "sh held.sh" }
PLAN
# The first task to reach its second instance hangs there, so that it is sure to be cancelled in the middle of a job.
cat >held.sh <<'HELD'
if [ -n "${SLURM_JOB_ID:-}" ] && ! mkdir "seen-$SLURM_JOB_ID" 2>/dev/null && mkdir holding 2>/dev/null; then
    echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID $$" >holding/task
    exec sleep 150
fi
exec "$CERTIOPT" run lsl -
HELD
export CERTIOPT=$certiopt

"$certiopt" batch plan.toml --out local >/dev/null
# There is no default partition, so nothing runs unless the option reaches sbatch.
# The user's own filter would hide every array.
SQUEUE_PARTITION=other "$certiopt" batch plan.toml --out cluster --slurm --sbatch=--partition=test \
    2>"$work/batch.log" &
batch=$!
await test -s holding/task
read -r task sleeper <holding/task
[ "$(squeue --noheader --jobs="$task" --format=%m)" = 8448M ] || fail "the task has not asked for the plan's memory"
scancel "$task"
wait "$batch" || fail "the batch ended with $?"
batch=

cat "$work/batch.log"
[ "$(grep -c submitted "$work/batch.log")" = 2 ] || fail "the cancelled task was not resubmitted exactly once"
grep -q "submitted 36 jobs as array .* of 3 tasks" "$work/batch.log" || fail "the array does not fit MaxArraySize"
! kill -0 "$sleeper" 2>/dev/null || fail "the cancelled job is still running"
[ "$(wc -l <cluster/results.jsonl)" = 36 ] || fail "there are not 36 rows"
diff <(rows local) <(rows cluster) || fail "the rows differ from those of the local run"
"$certiopt" verify cluster || fail "the folder is not accepted"

# Without heuristics, each graph of a file gets a row with its optimum.
printf 'Dhc\nBw\nC~\n' >three.g6
printf 'problem = "chromatic"\ninstances = ["three.g6"]\n' >labels.toml
"$certiopt" batch labels.toml --out labels --slurm --sbatch=--partition=test >/dev/null 2>"$work/labels.log" ||
    fail "the batch without heuristics ended with $?"
grep -q "submitted 3 jobs" "$work/labels.log" || fail "the optima were not sought on the cluster"
[ "$(grep -o '"lower": *"[0-9]*"' labels/results.jsonl | tr -dc 0-9)" = 334 ] || fail "the optima are not 3, 3 and 4"
"$certiopt" verify labels || fail "the folder of optima is not accepted"

# No node has this much memory.
echo 'memory_limit = "100G"' >>plan.toml
"$certiopt" batch plan.toml --out large --slurm --sbatch=--partition=test >/dev/null 2>"$work/large.log" ||
    fail "the batch that asks for too much memory ended with $?"
grep -q "trying its default memory" "$work/large.log" || fail "the refusal of the memory is not reported"

# A held array waits until it is cancelled.
SCANCEL_PARTITION=other "$certiopt" batch plan.toml --out held --slurm --sbatch=--partition=test --sbatch=--hold \
    >/dev/null 2>"$work/held.log" &
batch=$!
await grep -q "PENDING, with the reason JobHeld" "$work/held.log"
kill "$batch"
wait "$batch" && code=0 || code=$?
batch=
[ "$code" = 3 ] || fail "the stopped batch ended with $code"
[ -z "$(squeue --noheader --states=PENDING)" ] || fail "the held array was not cancelled"
echo "1 passed, 0 failed"
