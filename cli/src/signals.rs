//! Leaving nothing behind when a command is told to stop.

use acl2_evidence::transient::end_all_and;
use anyhow::Result;

/// From now on, SIGINT and SIGTERM first end our processes and remove our scratch files.
#[cfg(unix)]
pub fn clean_up_when_stopped() -> Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    let mut signals = Signals::new([SIGINT, SIGTERM])?;
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            // A shell stops its script only if the command has died of the signal.
            end_all_and(|| {
                let _ = emulate_default_handler(signal);
            });
        }
    })?;
    Ok(())
}

/// From now on, Ctrl-C first ends our processes and removes our scratch files.
#[cfg(not(unix))]
pub fn clean_up_when_stopped() -> Result<()> {
    const INTERRUPTED: i32 = 130;
    Ok(ctrlc::set_handler(|| end_all_and(|| std::process::exit(INTERRUPTED)))?)
}
