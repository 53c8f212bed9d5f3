//! Streams from tokio's readers, and to its writers.

use std::task::{Poll, ready};

use bytes::BytesMut;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};

use super::ByteStream;
use crate::fault::BodyError;

impl ByteStream {
    /// All that a reader has, such as a file.
    pub fn from_reader(reader: impl AsyncRead + Send + 'static) -> Self {
        const CHUNK: usize = 128 * 1024;
        let (mut reader, mut buffer) = (Box::pin(reader), BytesMut::new());
        Self::from_poll(move |context| {
            if buffer.capacity() < CHUNK / 8 {
                buffer.reserve(CHUNK);
            }
            let read = ready!(std::pin::pin!(reader.read_buf(&mut buffer)).poll(context));
            let chunk = read.map(|count| (count > 0).then(|| buffer.split().freeze()));
            Poll::Ready(chunk.map_err(BodyError::failed).transpose())
        })
    }

    /// Copies all of it to a writer, such as a file, flushes that, and gives the number of bytes.
    pub async fn write_to(mut self, mut writer: impl AsyncWrite + Unpin) -> Result<u64, BodyError> {
        let mut count = 0;
        while let Some(chunk) = self.next().await.transpose()? {
            writer.write_all(&chunk).await.map_err(BodyError::failed)?;
            count += chunk.len() as u64;
        }
        writer.flush().await.map_err(BodyError::failed)?;
        Ok(count)
    }
}
