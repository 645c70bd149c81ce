//! Keeps signals from ending the program in the middle of a write.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Once};

use signal_hook::{consts, flag};

/// Makes a write past the limit on a file's size an error, where Unix would end the process.
pub(crate) fn survive_size_limit() {
    #[cfg(unix)]
    drop(flag::register(consts::SIGXFSZ, Arc::default()));
}

/// From now on it takes a second signal to end the program. Writing is a command's last step, so
/// the first lets it finish, and say what it kept.
pub(super) fn outlast_one_signal() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let had_one = Arc::new(AtomicBool::new(false));
        for signal in [
            consts::SIGINT,
            consts::SIGTERM,
            #[cfg(unix)]
            consts::SIGHUP,
        ] {
            // If the system refuses, the next run still mends what a signal leaves.
            let _ = flag::register_conditional_default(signal, had_one.clone())
                .and_then(|_| flag::register(signal, had_one.clone()));
        }
    });
}
