//! Where an output goes: open descriptors, links, and files that are replaced.

use crate::harness::{Run, shell};

const PACK: &str = "echo 3x4 | snugpack pack -";
const CSV: &str = "id,x,y,width,height,rotated,box_width,box_height\n1,0,0,3,4,no,3,4\n";

fn in_new_folder(script: &str) -> Run {
    shell(tempfile::tempdir().unwrap().path(), script)
}

#[test]
fn a_replaced_file_keeps_its_link_and_its_mode() {
    let folder = tempfile::tempdir().unwrap();
    let script = "touch real.csv; chmod 640 real.csv; ln -s real.csv link.csv
                  echo 3x4 | snugpack pack - -o link.csv > /dev/null
                  readlink link.csv; stat -c %a real.csv; tail -n 1 real.csv";
    assert_eq!(shell(folder.path(), script).out, "real.csv\n640\n1,0,0,3,4,no,3,4\n");
}

#[test]
fn a_log_that_is_open_is_added_to() {
    for output in [
        "/dev/stderr 2>> log",
        "/dev/fd/1 >> log",
        "/dev/fd/7 7>> log",
        "/proc/self/fd/2 2>> log",
        "link 2>> log",
        "log 2>> log",
    ] {
        let script =
            format!("echo earlier > log; ln -s /dev/stderr link; {PACK} >&2 -o {output}; cat log");
        let log = in_new_folder(&script).out;
        assert!(log.starts_with("earlier\n") && log.contains(CSV), "{output}: {log}");
    }
    let shared = format!("{{ echo one >&3; {PACK} -o /dev/fd/3 >&2; echo two >&3; }} 3> log");
    assert_eq!(in_new_folder(&format!("{shared}; cat log")).out, format!("one\n{CSV}two\n"));
    in_new_folder(&format!("touch log; {PACK} -o /dev/fd/7 7< log"))
        .refuses(&["not open for writing"]);
}

#[test]
fn a_dangling_link_is_followed() {
    let script = format!(
        "mkdir sub; ln -s sub/next link; ln -s ../real sub/next
         {PACK} -o link >&2; readlink link; cat real"
    );
    assert_eq!(in_new_folder(&script).out, format!("sub/next\n{CSV}"));
    in_new_folder(&format!("ln -s loop loop; {PACK} -o loop")).refuses(&["form a loop"]);
}

/// A library that reports the calls whose effect only root, or a power cut, could show.
const SPY: &str = r#"
#include <stdio.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>
int fsync(int fd) {
    struct stat found;
    fstat(fd, &found);
    dprintf(2, "sync %s\n", S_ISDIR(found.st_mode) ? "folder" : "file");
    return syscall(SYS_fsync, fd);
}
int fchown(int fd, uid_t owner, gid_t group) {
    dprintf(2, "owner %u:%u\n", owner, group);
    return syscall(SYS_fchown, fd, owner, group);
}
"#;

#[test]
fn a_replaced_file_keeps_its_owner_and_its_folder_is_synced() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("spy.c"), SPY).unwrap();
    let shell = |script| shell(folder.path(), script).exits(0);
    shell("cc -shared -fPIC spy.c -o spy.so");
    let owner = shell("touch out; chown 1234:5678 out; stat -c %u:%g out").out;
    let calls = shell("echo 3x4 | LD_PRELOAD=./spy.so snugpack pack - -o out").err;
    assert_eq!(calls, format!("owner {owner}sync file\nsync folder\n"));
    assert_eq!(shell("stat -c %u:%g out").out, owner);
}

#[test]
fn what_a_killed_save_left_is_removed() {
    let folder = tempfile::tempdir().unwrap();
    let shell = |script: &str| shell(folder.path(), script);
    let killer = "#include <signal.h>\nint fsync(int fd) { return raise(SIGKILL); }\n";
    std::fs::write(folder.path().join("kill.c"), killer).unwrap();
    shell("cc -shared -fPIC kill.c -o kill.so").exits(0);
    shell("echo 3x4 | LD_PRELOAD=./kill.so snugpack pack - -o out; rm kill.*");
    let left = shell("ls -A").out;
    assert!(left.starts_with(".snugpack-"), "{left}");
    let save = format!("{PACK} -o out > /dev/null; LC_ALL=C ls -A; cat out");
    let in_use = std::fs::File::open(folder.path().join(left.trim())).unwrap();
    in_use.lock().unwrap();
    assert_eq!(shell(&save).out, format!("{left}out\n{CSV}"));
    in_use.unlock().unwrap();
    assert_eq!(shell(&save).out, format!("out\n{CSV}"));
}
