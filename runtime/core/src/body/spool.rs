//! Takes in a multipart body in constant memory: files go to disk as they come.

use std::io;
use std::path::Path;

use bytes::Bytes;
use tempfile::{NamedTempFile, TempPath};
use tokio::io::{AsyncWriteExt, BufWriter};

use super::{Account, Limited};
use crate::codec::multipart::{Content, Part, Piece, Splitter};
use crate::codec::{BodyLimits, MediaType};
use crate::fault::BodyError;
use crate::model::{Budget, File, Type};

/// How many bytes of a request's files may stay in memory, together. Small ones then cost no disk.
const IN_MEMORY: usize = 64 * 1024;

/// Where the content of the current part goes.
enum Sink {
    Value(Vec<u8>),
    SmallFile(Vec<u8>),
    Disk(BufWriter<tokio::fs::File>, Temporary),
    Nowhere,
}

/// What a body has used up of its limits.
#[derive(Default)]
struct Used {
    values: usize,
    files: u64,
    files_in_memory: usize,
}

/// Reads all the parts. The files together are held to the streamed limit, and the rest to the buffered one.
pub(super) async fn spool(
    mut limited: Limited,
    media: MediaType<'_>,
    body: Type,
    account: &Account,
) -> Result<Vec<Part>, BodyError> {
    let limits = &account.limits;
    let mut splitter = Splitter::new(media, limits)?;
    let (mut parts, mut sink, mut used) = (Vec::new(), Sink::Nowhere, Used::default());
    while let Some(chunk) = limited.next().await? {
        splitter.push(&chunk);
        while let Some(piece) = splitter.next()? {
            match piece {
                Piece::Head(part) => {
                    let budget = account.budget(0);
                    let next = Sink::new(&part, parts.len(), body, &budget);
                    account.settle(&budget)?;
                    budget.overrun().map_or(Ok(()), Err)?;
                    std::mem::replace(&mut sink, next).close(parts.last_mut()).await?;
                    parts.push(part);
                }
                Piece::Data(data) => sink.write(data, &mut used, limits).await?,
            }
            let held = used.values + splitter.head_bytes;
            if held > limits.buffered {
                return Err(BodyError::too_large(limits.buffered as u64));
            }
            // A value's room doubles as it grows.
            account.hold(2 * held, limits.buffered.saturating_mul(2)).await?;
        }
    }
    splitter.finish()?;
    sink.close(parts.last_mut()).await.map(|()| parts)
}

impl Sink {
    fn new(part: &Part, position: usize, body: Type, budget: &Budget<'_>) -> Self {
        match part.value_type(position, body, budget) {
            Some(ty) if ty.is_file() => Self::SmallFile(Vec::new()),
            None if part.file_name.is_some() && !body.is_open() => Self::Nowhere,
            _ => Self::Value(Vec::new()),
        }
    }

    async fn write(&mut self, data: Bytes, used: &mut Used, limits: &BodyLimits) -> Result<(), BodyError> {
        if let Self::Value(held) = self {
            used.values += data.len();
            held.extend_from_slice(&data);
            return Ok(());
        }
        used.files += data.len() as u64;
        if used.files > limits.streamed {
            return Err(BodyError::too_large(limits.streamed));
        }
        if let Self::SmallFile(held) = self {
            held.extend_from_slice(&data);
            used.files_in_memory += data.len();
            if used.files_in_memory > IN_MEMORY {
                used.files_in_memory -= held.len();
                *self = Self::on_disk(held).await.map_err(unspooled)?;
            }
        } else if let Self::Disk(file, temporary) = self {
            temporary.size += data.len() as u64;
            file.write_all(&data).await.map_err(unspooled)?;
        }
        Ok(())
    }

    async fn on_disk(start: &[u8]) -> io::Result<Self> {
        let create = || NamedTempFile::with_prefix("specus-upload-");
        let (file, path) = tokio::task::spawn_blocking(create).await??.into_parts();
        let mut file = BufWriter::with_capacity(128 * 1024, tokio::fs::File::from_std(file));
        file.write_all(start).await?;
        Ok(Self::Disk(file, Temporary { path: Some(path), size: start.len() as u64 }))
    }

    /// Gives the part its content. A file is closed, so that many parts take no more descriptors than one.
    async fn close(self, part: Option<&mut Part>) -> Result<(), BodyError> {
        let Some(part) = part else { return Ok(()) };
        part.content = match self {
            Self::Value(held) | Self::SmallFile(held) => Content::Memory(held.into()),
            Self::Disk(mut file, temporary) => {
                file.flush().await.map_err(unspooled)?;
                let size = temporary.size;
                Content::Spooled(File::on_disk(temporary, size))
            }
            Self::Nowhere => Content::Dropped,
        };
        Ok(())
    }
}

fn unspooled(error: io::Error) -> BodyError {
    BodyError::failed(format!("an upload cannot be kept in {}: {error}", std::env::temp_dir().display()))
}

/// A file that is deleted when it is dropped.
struct Temporary {
    /// `None` only while it is dropped.
    path: Option<TempPath>,
    size: u64,
}

impl AsRef<Path> for Temporary {
    fn as_ref(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new(""))
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        // Deleting a large file takes long enough to hold up the other requests on this thread.
        if let (true, Ok(runtime)) = (self.size > 8 << 20, tokio::runtime::Handle::try_current()) {
            let path = self.path.take();
            runtime.spawn_blocking(move || drop(path));
        }
    }
}
