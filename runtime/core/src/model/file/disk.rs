//! Files whose content is on disk.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::task::{Poll, ready};

use super::{Content, File, Inner};
use crate::fault::BodyError;
use crate::stream::ByteStream;

/// A path, as a value that may delete its file when it is dropped.
pub(super) type Owner = Arc<dyn AsRef<Path> + Send + Sync>;

impl File {
    /// A file on disk, under its name. It is read only when it is sent.
    pub async fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref().to_owned();
        let (size, name) = (tokio::fs::metadata(&path).await?.len(), path.file_name());
        let name = name.map(|name| name.to_string_lossy().into_owned());
        Ok(Self::on_disk(path, size).amend(|inner| inner.name = name))
    }

    pub(crate) fn on_disk(path: impl AsRef<Path> + Send + Sync + 'static, size: u64) -> Self {
        Self(Arc::new(Inner { content: Content::Disk(Arc::new(path), size), ..Inner::default() }))
    }

    /// Copies it to a path, in place of any file there.
    pub async fn save(&self, to: impl AsRef<Path>) -> io::Result<()> {
        match &self.0.content {
            Content::Memory(bytes) => tokio::fs::write(to, bytes).await,
            Content::Disk(path, _) => {
                let (path, to) = (path.clone(), to.as_ref().to_owned());
                // `fs::copy` would give large files the temporary file's permissions, and small ones not.
                let copy =
                    move || io::copy(&mut std::fs::File::open(&*path)?, &mut std::fs::File::create(to)?);
                tokio::task::spawn_blocking(copy).await?.map(drop)
            }
        }
    }
}

/// The content of a file, which is opened when its first chunk is asked for.
pub(super) fn stream(path: Owner) -> ByteStream {
    let mut opening = Box::pin(tokio::fs::File::open((*path).as_ref().to_owned()));
    let mut opened: Option<ByteStream> = None;
    ByteStream::from_poll(move |context| {
        let _not_deleted = &path;
        if opened.is_none() {
            let file = ready!(opening.as_mut().poll(context)).map_err(BodyError::failed)?;
            opened = Some(ByteStream::from_reader(file));
        }
        opened.as_mut().map_or(Poll::Ready(None), |stream| stream.poll_chunk(context))
    })
}
