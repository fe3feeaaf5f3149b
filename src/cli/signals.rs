//! Ends the process on a signal to stop, leaving no unfinished file.
//!
//! Where a handler cannot be set the job still runs, and a signal leaves only a hidden temporary file.

use crate::io::output;

/// The exit code after any such signal.
const INTERRUPTED: i32 = 130;

/// A signal that is ignored stays so: that is how `nohup`, and `&` in a script, shield a job.
#[cfg(unix)]
pub fn handle() {
    use libc::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
    let wanted = [SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
    let wait = move || {
        // A file has passed `ulimit -f`. Its write now fails with an error that names it.
        if signals.forever().any(|signal| signal != SIGXFSZ) {
            output::abandon_and_exit(INTERRUPTED);
        }
    };
    std::thread::Builder::new().spawn(wait).ok();
}

#[cfg(unix)]
#[expect(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: `sigaction` is plain data, valid as zeros. With no new action, the call only fills in the present one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
pub fn handle() {
    ctrlc::set_handler(|| output::abandon_and_exit(INTERRUPTED)).ok();
}
