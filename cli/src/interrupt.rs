//! Ctrl-C, and the signals that ask for the same.
//!
//! Most commands have nothing to lose, and leave these signals alone. One that has starts a thread
//! that watches for them. That gives it a moment to finish, and then ends the process by the signal,
//! so that a shell's loop ends too.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Once, PoisonError, RwLock};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

/// How often the watcher looks, and how long a command then has to finish.
pub(crate) const TICK: Duration = Duration::from_millis(20);
const GRACE: Duration = Duration::from_millis(800);

/// The signal that has come, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
/// Whether one has.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// Whether the command has asked for time to finish.
static WINDS_DOWN: AtomicBool = AtomicBool::new(false);
/// Held by whatever must not be cut short.
static SHIELD: RwLock<()> = RwLock::new(());

/// Gives the command a moment to finish after a signal. Returns the flag that says that one has come.
pub(crate) fn wind_down() -> Arc<AtomicBool> {
    WINDS_DOWN.store(true, Ordering::Relaxed);
    watch();
    INTERRUPTED.clone()
}

/// Likewise when the terminal is closed, for a command whose children would outlive it.
pub(crate) fn wind_down_with_children() -> Arc<AtomicBool> {
    #[cfg(unix)]
    catch(signal_hook::consts::SIGHUP);
    wind_down()
}

pub(crate) fn has_come() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Does something that no signal cuts short.
pub(crate) fn shielded<T>(work: impl FnOnce() -> T) -> T {
    watch();
    let _held = SHIELD.read().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// Ends the process as the signal would have.
pub(crate) fn end() -> ! {
    let _held = SHIELD.write().unwrap_or_else(PoisonError::into_inner);
    let signal = SIGNAL.load(Ordering::Relaxed) as i32;
    _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

fn watch() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        // With no thread to watch, the signals end the process as usual.
        if thread::Builder::new().spawn(wait_and_end).is_ok() {
            [SIGINT, SIGTERM].into_iter().for_each(catch);
        }
    });
}

fn catch(signal: i32) {
    _ = signal_hook::flag::register_usize(signal, SIGNAL.clone(), signal as usize);
    _ = signal_hook::flag::register(signal, INTERRUPTED.clone());
}

fn wait_and_end() {
    while !has_come() {
        thread::sleep(TICK);
    }
    if WINDS_DOWN.load(Ordering::Relaxed) {
        thread::sleep(GRACE);
    }
    end()
}
