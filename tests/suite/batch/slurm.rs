//! `--slurm` against stand-ins for Slurm's commands, which answer as its manual pages say.

use super::{RUN, column, planned, stand_in, with_programs};
use crate::common::{Done, Scratch, eventually, files, finish, send};
use serde_json::json;
use std::process::{Child, Command, Stdio};

/// Queues the tasks as the script `queued`. With a file `remote` they go to the cluster that it names.
const SBATCH: &str = r#"
while case $1 in -*) true;; *) false;; esac; do
    case $1 in --array=0-*) last=${1#*0-}; last=${last%\%*};; esac
    shift
done
for task in $(seq 0 "$last"); do
    printf '%s\n' "SLURM_ARRAY_TASK_ID=$task sh $(printf "'%s' " "$@") 2>> tasks.log"
done > queued
echo "7$([ -e remote ] && echo ";$(cat remote)")""#;

/// What `squeue` and `scancel` share: they see the array only on its cluster, and only without the user's filters.
const LOOK: &str = r#"
[ -z "$SQUEUE_PARTITION$SCANCEL_PARTITION" ] || exit 0
if [ -e remote ]; then
    case "$*" in *"--clusters=$(cat remote)"*) echo "CLUSTER: $(cat remote)";; *) exit 0;; esac
fi
[ -e queued ] || exit 0"#;

/// Runs the queued tasks, unless a file `held` gives the reason why they wait.
const SQUEUE: &str = r#"
[ ! -e held ] || { echo "7_[0-1]|PENDING|$(cat held)"; exit; }
sh queued; rm queued; echo '7_0|RUNNING|None'"#;

/// A plan with a cluster. Each command logs its arguments, and first runs the file of its name with `.hook`.
fn on_cluster(rest: &str) -> Scratch {
    let scratch = planned(&format!("commands = {{mine = 'sh serial.sh {{seed}}'}}\n{rest}"));
    for (name, script) in [
        ("scontrol", "echo 'MaxArraySize            = 1001'".into()),
        ("sbatch", SBATCH.into()),
        ("squeue", format!("{LOOK}{SQUEUE}")),
        ("scancel", format!("{LOOK}\nrm queued")),
    ] {
        let hook = format!("[ ! -e {name}.hook ] || . ./{name}.hook");
        stand_in(&scratch, name, &format!("echo \"$*\" >> {name}.log\n{hook}\n{script}"));
    }
    scratch
}

fn command(scratch: &Scratch, options: &str) -> Command {
    let mut command = with_programs(scratch, &format!("{RUN} --slurm {options}"));
    command.env("SQUEUE_PARTITION", "other").env("SCANCEL_PARTITION", "other");
    command
}

fn run(scratch: &Scratch) -> Done {
    finish(command(scratch, ""), "")
}

/// Starts a run, and returns once it has said these words.
fn run_until(scratch: &Scratch, words: &str) -> Child {
    let said = std::fs::File::create(scratch.path("said")).unwrap();
    let child = command(scratch, "").stdout(Stdio::null()).stderr(said).spawn().unwrap();
    eventually(|| scratch.read("said").contains(words));
    child
}

fn submissions(scratch: &Scratch) -> Vec<String> {
    scratch.read("sbatch.log").lines().map(String::from).collect()
}

#[test]
fn slurm_needs_its_commands() {
    let scratch = planned("algorithms = ['ls']");
    let mut command = command(&scratch, "");
    command.env("PATH", scratch.path("empty"));
    finish(command, "").exits(2).says("--slurm needs scontrol");
}

#[test]
fn an_array_is_followed_to_its_cluster_past_the_users_filters() {
    let scratch = on_cluster("");
    run(scratch.write("remote", "far")).exits(0).says("as array 7 of 2 tasks on cluster far");
    assert_eq!((submissions(&scratch).len(), column(&scratch, "status")), (1, json!(["valid", "valid"])));
}

#[test]
fn a_task_asks_for_the_plans_memory_unless_the_user_does() {
    let scratch = on_cluster("memory_limit = '8G'\noptimum_memory_limit = '1G'");
    run(&scratch).exits(0);
    std::fs::remove_dir_all(scratch.path("out")).unwrap();
    finish(command(&scratch, "--sbatch=--mem-per-cpu=2G"), "").exits(0);
    let asked = submissions(&scratch);
    assert!(asked[0].contains("--mem=9472M") && !asked[1].contains("--mem="), "{asked:?}");

    let scratch = on_cluster("");
    let refusal = "echo 'sbatch: error: Memory specification can not be satisfied' >&2; exit 1";
    scratch.write("sbatch.hook", format!("case \"$*\" in *--mem=*) {refusal};; esac"));
    run(&scratch).exits(0).says("trying its default memory");
}

#[test]
fn a_kill_by_the_cluster_is_not_the_heuristics_error() {
    let scratch = on_cluster("");
    let script = scratch.read("plan/serial.sh");
    scratch.write("plan/serial.sh", format!("if mkdir killed; then kill -9 $$; fi; {script}"));
    run(&scratch).exits(0);
    assert_eq!((submissions(&scratch).len(), column(&scratch, "status")), (2, json!(["valid", "valid"])));
    assert!(scratch.read("tasks.log").contains("killed from outside"));

    run(scratch.write("plan/serial.sh", "kill -9 $$")).exits(1).says("killed from outside in each of 3 tasks");
    assert_eq!(column(&scratch, "status"), json!(["error", "error"]));
    run(scratch.write("plan/serial.sh", "exit 1")).exits(1);
    assert_eq!(column(&scratch, "status"), json!(["error", "error"]));
}

#[test]
fn a_heuristic_that_takes_its_whole_task_with_it_gets_a_row_too() {
    let scratch = on_cluster("slurm = {file_delay = 0}");
    run(scratch.write("plan/serial.sh", "kill -9 $(cut -d' ' -f4 /proc/$(cut -d' ' -f4 /proc/$PPID/stat)/stat)"))
        .exits(1);
    assert_eq!((submissions(&scratch).len(), column(&scratch, "status")), (3, json!(["error", "error"])));
}

#[test]
fn arrays_that_never_start_a_job_end_the_run() {
    let scratch = on_cluster("slurm = {file_delay = 0}");
    run(scratch.write("squeue.hook", "rm -f queued")).exits(3).says("may need more time or memory");
}

#[test]
fn a_request_that_is_throttled_is_made_again() {
    let scratch = on_cluster("");
    for name in ["scontrol", "sbatch"] {
        let hook =
            format!("[ $(wc -l < {name}.log) -gt 1 ] || {{ echo '{name}: error: Rate limit exceeded' >&2; exit 1; }}");
        scratch.write(&format!("{name}.hook"), hook);
    }
    run(&scratch).exits(0).says("trying again");
    assert_eq!((submissions(&scratch).len(), column(&scratch, "status")), (2, json!(["valid", "valid"])));
}

#[test]
fn a_task_opens_its_own_log_where_slurm_would_misread_the_path() {
    let scratch = on_cluster("");
    finish(with_programs(&scratch, r"batch plan/p.toml --out a\b --slurm"), "").exits(0);
    assert!(submissions(&scratch)[0].contains("--output=/dev/null") && scratch.path(r"a\b/slurm/1/1.log").exists());
}

const FAILOVER: &str = "{ echo 'slurm_load_jobs error: Unable to contact slurm controller' >&2; exit 1; }";

#[test]
fn a_failover_is_waited_out() {
    let scratch = on_cluster("");
    scratch.write("squeue.hook", format!("[ ! -e queued ] || [ $(wc -l < squeue.log) -gt 7 ] || {FAILOVER}"));
    run(&scratch).exits(0).says("trying again");
    assert_eq!(submissions(&scratch).len(), 1);
}

#[test]
fn a_run_that_gives_up_leaves_the_tasks_their_files_and_resumes_them() {
    let scratch = on_cluster("slurm = {patience = 0}");
    scratch.write("squeue.hook", format!("[ ! -e queued ] || {{ touch out/store/scratch/live; {FAILOVER}; }}"));
    run(scratch.write("remote", "far")).exits(2).says("queued tasks go on");
    assert!(scratch.path("out/store/scratch/live").exists());
    run(scratch.write("squeue.hook", "")).exits(0);
    assert!(submissions(&scratch).len() == 1 && !scratch.path("out/store/scratch/live").exists());
}

#[test]
fn an_array_whose_answer_was_lost_is_not_submitted_twice() {
    let scratch = on_cluster("");
    scratch.write("sbatch.hook", "trap 'echo Socket timed out on send/recv operation >&2; exit 1' EXIT");
    run(&scratch).exits(0).says("whether the array arrived");
    assert_eq!(submissions(&scratch).len(), 1);
}

#[test]
fn a_held_array_shows_its_reason_and_ctrl_c_cancels_it() {
    let scratch = on_cluster("");
    scratch.write("held", "JobHeldAdmin").write("remote", "far");
    let mut child = run_until(&scratch, "PENDING, with the reason JobHeldAdmin; they may not go on");
    send("INT", &child);
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert!(!scratch.path("queued").exists());
}

#[test]
fn a_limit_on_submissions_leads_to_a_smaller_array() {
    let scratch = on_cluster("seeds = 4");
    let refusal = "echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2; exit 1";
    scratch.write("sbatch.hook", format!("case \"$*\" in *'--array=0-1 '*) ;; *) {refusal};; esac"));
    run(&scratch).exits(0).says("Slurm refuses 8 tasks").says("submitted 8 jobs as array 7 of 2 tasks");
    std::fs::remove_dir_all(scratch.path("out")).unwrap();
    run(scratch.write("sbatch.hook", refusal)).exits(2).says("AssocMaxSubmitJobLimit");
}

#[test]
fn a_row_that_appears_late_is_not_run_again() {
    let scratch = on_cluster("");
    let hide = r#"for row in out/store/*/*.row.json; do [ ! -e "$row" ] || mv "$row" "$row.late"; done"#;
    let mut child = run_until(scratch.write("squeue.hook", hide), "for the file system to show the last rows");
    for path in files(&scratch.path("out")).iter().filter(|path| path.extension().is_some_and(|own| own == "late")) {
        std::fs::rename(path, path.with_extension("")).unwrap();
    }
    assert_eq!((child.wait().unwrap().code(), submissions(&scratch).len()), (Some(0), 1));
}
