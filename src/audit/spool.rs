//! Every input, read once into a temporary file with an index by A-number. Memory does not grow
//! with it.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use crate::checker::Limits;
use crate::input::corpus::{self, Content, Item};
use crate::input::formula::a_number;
use crate::input::text;

/// Slots of the index: one for each A-number, then as many for the hashes of names.
const SLOTS: u64 = 1_000_000;
/// In a folder, these files must be readable.
const EXTENSIONS: [&str; 2] = ["seq", "claims"];
/// These may hold anything, and are passed over if they have no entries or claims.
const OTHER_EXTENSIONS: [&str; 4] = ["json", "jsonl", "txt", "oeis"];

/// Every `count`-th item, starting with the `index`-th, which is counted from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let shard = text.split_once('/').and_then(|(index, count)| {
            Some(Shard {
                index: index.parse().ok()?,
                count: count.parse().ok()?,
            })
        });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub file: String,
    /// A name for the item's certificates that is safe as a file name and that no other item has.
    pub stem: String,
    pub item: Item,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Audit,
    Citation,
}

pub struct Spool {
    purpose: Purpose,
    /// Each job as its length, then its JSON.
    jobs: Mutex<File>,
    /// For each slot, one more than the position of its first job, or zero. Most file systems keep
    /// it sparse.
    index: Mutex<File>,
    end: u64,
    count: u64,
    /// How many items are neither entries nor blocks.
    damaged: u64,
    shard: Shard,
}

impl Spool {
    /// Reads files, folders and `-`. It is an error if a path is missing, or if nothing can be
    /// audited.
    pub fn fill(paths: &[PathBuf], shard: Shard, limits: Limits) -> io::Result<Spool> {
        Spool::fill_for(Purpose::Audit, paths, shard, limits)
    }

    /// The same for entries that may be cited, and are not audited.
    pub fn of_cited(paths: &[PathBuf], limits: Limits) -> io::Result<Spool> {
        let whole = Shard { index: 1, count: 1 };
        Spool::fill_for(Purpose::Citation, paths, whole, limits)
            .map_err(|error| io::Error::other(format!("--with: {error}")))
    }

    fn fill_for(
        purpose: Purpose,
        paths: &[PathBuf],
        shard: Shard,
        limits: Limits,
    ) -> io::Result<Spool> {
        if let Some(missing) = paths.iter().find(|path| *path != "-" && !path.exists()) {
            return Err(io::Error::other(format!(
                "cannot read {}: no such file or folder",
                missing.display()
            )));
        }
        let temporary = || {
            tempfile::tempfile()
                .map(Mutex::new)
                .map_err(|error| io::Error::other(format!("cannot make a temporary file: {error}")))
        };
        let mut spool = Spool {
            purpose,
            jobs: temporary()?,
            index: temporary()?,
            end: 0,
            count: 0,
            damaged: 0,
            shard,
        };
        paths
            .iter()
            .try_for_each(|path| spool.add_path(path, true, limits))?;
        if spool.count > spool.damaged {
            return Ok(spool);
        }
        Err(io::Error::other(
            match (spool.count > 0).then(|| spool.job_at(0)).transpose()? {
                Some((
                    Job {
                        file,
                        item:
                            Item {
                                line,
                                content: Content::Damaged(reason),
                                ..
                            },
                        ..
                    },
                    _,
                )) => text::printable(&format!("{file}, line {line}: {reason}")),
                _ => {
                    "found no claims and no OEIS entries; a folder is searched for .claims, .seq, \
                .json and .txt files"
                        .into()
                }
            },
        ))
    }

    fn add_path(&mut self, path: &Path, is_named: bool, limits: Limits) -> io::Result<()> {
        let damaged = |reason: String| Item {
            name: None,
            line: 1,
            content: Content::Damaged(reason),
        };
        // A link to a folder is followed only if it is named, so that no loop is.
        if path != "-" && path.is_dir() && (is_named || !path.is_symlink()) {
            let children = fs::read_dir(path).and_then(|entries| {
                entries
                    .map(|entry| Ok(entry?.file_name()))
                    .collect::<io::Result<Vec<_>>>()
            });
            let mut children = match children {
                Ok(children) => children,
                Err(error) => {
                    return self.add(
                        path,
                        damaged(format!(
                            "cannot read the folder: {}",
                            crate::verify::cause(&error)
                        )),
                    );
                }
            };
            children.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
            children.sort();
            return children
                .iter()
                .try_for_each(|name| self.add_path(&path.join(name), false, limits));
        }
        let has_extension = |known: &[&str]| {
            path.extension()
                .is_some_and(|own| known.iter().any(|known| own.eq_ignore_ascii_case(known)))
        };
        let is_required = is_named || has_extension(&EXTENSIONS);
        if !is_named && !(path.is_file() && (is_required || has_extension(&OTHER_EXTENSIONS))) {
            return Ok(());
        }
        let stem = path.file_stem().and_then(|stem| stem.to_str());
        let may_wait = self.purpose == Purpose::Citation && !is_named && path.to_str().is_some();
        if let Some(name) = stem.filter(|stem| may_wait && a_number(stem).is_some()) {
            let item = Item {
                name: Some(name.into()),
                line: 1,
                content: Content::Unopened(path.into()),
            };
            return self.add(path, item);
        }
        let (before, mut stored) = (self.count, Ok(()));
        let read = corpus::read(path, limits, &mut |item| {
            if stored.is_ok() {
                stored = self.add(path, item);
            }
        });
        stored?;
        match read {
            Err(reason) if is_required || self.count > before => self.add(path, damaged(reason)),
            Ok(()) if is_required && self.count == before => self.add(
                path,
                damaged("the file has no `claim:` line and no OEIS entry".into()),
            ),
            _ => Ok(()),
        }
    }

    fn add(&mut self, path: &Path, mut item: Item) -> io::Result<()> {
        if self.purpose == Purpose::Citation && matches!(item.content, Content::Block(_)) {
            item.content = Content::Damaged("only OEIS entries can be cited, not claims".into());
        }
        let name = item
            .name
            .as_deref()
            .filter(|name| !name.is_empty())
            .unwrap_or("claim");
        let safe = |(position, c): (usize, char)| {
            if c.is_ascii_alphanumeric() || c == '-' && position > 0 {
                c
            } else {
                '_'
            }
        };
        let mut stem: String = name.chars().take(80).enumerate().map(safe).collect();
        // FNV-1a, which is the same on every machine. Names that differ only in case are one file
        // on some.
        let hash = stem.bytes().fold(0xCBF2_9CE4_8422_2325, |hash: u64, byte| {
            (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01B3)
        });
        let is_new = self
            .claim_slot(a_number(&stem.to_uppercase()).map_or(hash % SLOTS, u64::from) + SLOTS)?;
        if let (Content::Entry(_) | Content::Unopened(_), Some(number)) =
            (&item.content, a_number(name))
        {
            self.claim_slot(number.into())?;
        }
        self.count += 1;
        self.damaged += u64::from(matches!(item.content, Content::Damaged(_)));
        if !is_new {
            stem += &format!("+{}", self.count);
        }
        let json = serde_json::to_vec(&Job {
            file: text::label(path),
            stem,
            item,
        })?;
        let record = [&(json.len() as u64).to_le_bytes(), json.as_slice()].concat();
        at(&self.jobs, self.end, |file| file.write_all(&record))?;
        self.end += record.len() as u64;
        Ok(())
    }

    /// Points an empty slot at the next job, and says whether it was empty.
    fn claim_slot(&self, slot: u64) -> io::Result<bool> {
        let is_empty = self.slot(slot)?.is_none();
        if is_empty {
            at(&self.index, 8 * slot, |file| {
                file.write_all(&(self.end + 1).to_le_bytes())
            })?;
        }
        Ok(is_empty)
    }

    fn slot(&self, slot: u64) -> io::Result<Option<u64>> {
        match at(&self.index, 8 * slot, read_word) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(None),
            word => Ok(word?.checked_sub(1)),
        }
    }

    /// The job at a position, and the position of the next.
    fn job_at(&self, position: u64) -> io::Result<(Job, u64)> {
        let json = at(&self.jobs, position, |file| {
            let mut json = vec![0; read_word(file)? as usize];
            file.read_exact(&mut json).map(|()| json)
        })?;
        Ok((
            serde_json::from_slice(&json)?,
            position + 8 + json.len() as u64,
        ))
    }

    /// The first entry with this A-number, in any shard.
    pub(super) fn entry(&self, number: u32, limits: Limits) -> Option<Item> {
        let item = self.job_at(self.slot(number.into()).ok()??).ok()?.0.item;
        let Content::Unopened(path) = &item.content else {
            return Some(item);
        };
        let mut found = None;
        let mut keep = |other: Item| {
            if found.is_none() && other.name.as_ref().is_none_or(|_| other.name == item.name) {
                found = Some(other.content);
            }
        };
        corpus::read(path, limits, &mut keep).ok()?;
        Some(Item {
            content: found?,
            ..item
        })
    }

    pub fn is_sharded(&self) -> bool {
        self.shard.count > 1
    }

    /// How many items the shard has.
    pub fn size(&self) -> u64 {
        self.count
            .saturating_sub(self.shard.index - 1)
            .div_ceil(self.shard.count)
    }

    pub(super) fn jobs(&self) -> impl Iterator<Item = io::Result<Job>> + Send {
        let mut position = 0;
        (0..self.count).filter_map(move |ordinal| {
            let job = self.job_at(position).map(|(job, next)| {
                position = next;
                job
            });
            (job.is_err() || ordinal % self.shard.count + 1 == self.shard.index).then_some(job)
        })
    }
}

fn at<T>(
    file: &Mutex<File>,
    position: u64,
    access: impl FnOnce(&mut File) -> io::Result<T>,
) -> io::Result<T> {
    let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
    file.seek(SeekFrom::Start(position))?;
    access(&mut file)
}

fn read_word(file: &mut File) -> io::Result<u64> {
    let mut word = [0; 8];
    file.read_exact(&mut word)
        .map(|()| u64::from_le_bytes(word))
}
