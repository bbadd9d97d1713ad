//! `lemmata verify --watch`.

use super::args::Verify;
use super::console::print_aside;
use super::{Status, verify};
use crate::run::{Memory, Threads};
use language::results::{Problem, Results};
use report::sentences::counted;
use std::time::Duration;

/// Reading the specs again costs little, and unlike notifications it works on every file system and with every editor.
const PAUSE: Duration = Duration::from_millis(250);

/// Ends only with the process. Reports are replaced atomically, so that may happen at any moment.
pub(super) fn watch(arguments: &Verify, threads: &Threads) -> Result<Status, Problem> {
    let find = || threads.run(|| arguments.specs());
    let (mut specs, mut last) = (find()?, None::<Results>);
    loop {
        let memory = last.map_or_else(Memory::default, |last| Memory::unaffected(&last, &specs));
        last = Some(threads.run(|| verify(arguments, &specs, &memory))?.0);
        let kept = if memory.len() == 0 {
            String::new()
        } else {
            format!("{} had not changed. ", counted(memory.len() as u64, "claim"))
        };
        print_aside(&format!("{kept}Watching for changes; Ctrl-C stops.\n\n"));
        // A change counts once it has lasted, since some editors empty a file before they fill it.
        let mut seen = find()?;
        specs = loop {
            std::thread::sleep(PAUSE);
            let now = find()?;
            if !now.is_same_as(&specs) && now.is_same_as(&seen) {
                break now;
            }
            seen = now;
        };
    }
}
