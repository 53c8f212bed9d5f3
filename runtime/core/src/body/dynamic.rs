//! Reads a body by its declaration alone, without a Rust type.

use std::task::{Poll, ready};

use bytes::Bytes;

use super::receiving::Receiving;
use super::sending::Sending;
use super::{Body, IncomingBody, Items, Payload, PayloadKind};
use crate::codec::Format;
use crate::fault::BodyError;
use crate::model::{AnyModel, Instance};
use crate::stream::ByteStream;

impl PayloadKind {
    /// Reads a payload of this kind, and gives it as a body that could be sent again. A stream is checked as
    /// it is read.
    pub(crate) fn read(self, body: &mut IncomingBody, format: &'static Format) -> Result<Body, BodyError> {
        match self {
            Self::Bytes => Bytes::read(body, format).map(Body::from),
            Self::Stream => ByteStream::read(body, format).map(Body::from),
            Self::Model(describe) => {
                let mut instance = Instance::of(describe);
                body.decode_into(&mut instance, describe, format)?;
                let instance = instance.into_filled().ok_or_else(|| BodyError::invalid("is required"))?;
                Ok(Body::of_model(Box::new(instance), format))
            }
            Self::Items(describe) | Self::Events(describe) => {
                let mut receiving = Receiving::new(body, self, format)?;
                let items = Items::from_poll(move |context| {
                    let mut instance = Instance::of(describe);
                    let event = ready!(receiving.poll_into(context, &mut instance, describe))?;
                    let item = instance.into_filled().map(|it| Box::new(it) as Box<dyn AnyModel>);
                    Poll::Ready(event.zip(item).map(|(event, item)| Ok(event.map(|()| item))))
                });
                Ok(Sending::body(items, self, format))
            }
        }
    }
}
