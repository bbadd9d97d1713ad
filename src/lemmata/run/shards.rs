//! One run shared among several processes, and put together again.

use super::{Job, Memory, Progress, Specs};
use engine::search::{Chunk, Settings};
use language::results::{FORMAT, Problem, Results};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Shard `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Share {
    index: usize,
    count: usize,
}

impl Share {
    pub(super) fn has(self, piece: usize) -> bool {
        piece % self.count + 1 == self.index
    }
}

impl std::str::FromStr for Share {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let share = text
            .split_once('/')
            .and_then(|(index, count)| Some(Self { index: index.parse().ok()?, count: count.parse().ok()? }));
        share.filter(|share| (1..=share.count).contains(&share.index)).ok_or("write K/N, with K from 1 to N".into())
    }
}

/// One shard's chunks of a claim that is split among them all.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Split {
    pub(super) file: String,
    pub(super) line: usize,
    pub(super) chunks: BTreeMap<usize, Chunk>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Shard {
    #[serde(flatten)]
    pub(super) share: Share,
    pub(super) splits: Vec<Split>,
}

/// What a `results.json` holds.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Stored {
    #[serde(flatten)]
    pub(crate) results: Results,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) shard: Option<Shard>,
}

impl From<Results> for Stored {
    fn from(results: Results) -> Self {
        Self { results, shard: None }
    }
}

impl Stored {
    pub(crate) fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key is text or a number") + "\n"
    }

    pub(crate) fn from_json(text: &str) -> Result<Self, serde_json::Error> {
        #[derive(Deserialize)]
        struct Header {
            format: u32,
        }
        let Header { format } = serde_json::from_str(text)?;
        if format != FORMAT {
            return Err(serde::de::Error::custom(format!(
                "it is in format {format}, and this release reads format {FORMAT}"
            )));
        }
        serde_json::from_str(text)
    }
}

/// Why these are not exactly the shards of one run.
fn mismatch(parts: &[(String, Stored)]) -> Option<String> {
    let (first_name, first) = parts.first()?;
    let mut seen = BTreeMap::new();
    for (name, Stored { results, shard }) in parts {
        let Some(Shard { share, .. }) = shard else {
            return Some(format!("`{name}` holds a whole run, and not a shard"));
        };
        let (own, other) = (&results.run, &first.results.run);
        let differences = [
            (own.files != other.files || own.specs != other.specs || own.root != other.root, "other specs"),
            (own.seed != other.seed, "another seed"),
            (own.effort != other.effort || own.quick != other.quick, "another `--effort` or `--quick`"),
            (own.version != other.version, "another release of Lemmata"),
            (first.shard.as_ref().is_some_and(|shard| shard.share.count != share.count), "another number of shards"),
        ];
        if let Some((_, what)) = differences.iter().find(|difference| difference.0) {
            return Some(format!("`{name}` is from a run with {what} than `{first_name}`"));
        }
        if let Some(earlier) = seen.insert(share.index, name) {
            return Some(format!("shard {}/{} is repeated: in `{earlier}` and in `{name}`", share.index, share.count));
        }
    }
    let count = first.shard.as_ref()?.share.count;
    if first.results.run.version != env!("CARGO_PKG_VERSION") {
        return Some(format!(
            "the shards are from Lemmata {}, and must be merged by that release",
            first.results.run.version
        ));
    }
    (1..=count).find(|index| !seen.contains_key(index)).map(|index| format!("shard {index}/{count} is missing"))
}

/// The results of a whole run, from one file of them or from all its shards. Each part comes with its file's name.
pub(crate) fn merge(mut parts: Vec<(String, Stored)>, progress: &impl Progress) -> Result<Results, Problem> {
    if let [(_, Stored { shard: None, .. })] = parts.as_slice() {
        return Ok(parts.remove(0).1.results);
    }
    if let Some(cause) = mismatch(&parts) {
        return Err(Problem::of_call(cause));
    }
    let (mut memory, mut errors, mut warnings) = (Memory::default(), Vec::new(), Vec::new());
    let run = parts.first().map(|part| part.1.results.run.clone()).unwrap_or_default();
    for (_, Stored { results, shard }) in parts {
        memory.findings.extend(
            results.claims().map(|(statement, claim)| ((statement.file.clone(), claim.line), claim.finding.clone())),
        );
        errors.extend(results.errors);
        warnings.extend(results.warnings);
        for split in shard.into_iter().flat_map(|shard| shard.splits) {
            match memory.splits.iter_mut().find(|known| (&known.file, known.line) == (&split.file, split.line)) {
                Some(known) => known.chunks.extend(split.chunks),
                None => memory.splits.push(split),
            }
        }
    }
    let specs = Specs { errors, warnings, ..Specs::stored(&run) };
    let settings = Settings::new(run.seed, run.effort.max(1), None);
    Ok(Job { quick: run.quick, memory: &memory, ..Job::new(&specs, settings) }.run(progress).results)
}
