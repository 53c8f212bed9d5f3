//! Hand-written controllers, whose operations are chosen by method and path variables.

mod answer;
mod declaration;
mod describe;
mod handle;
mod inspect;

pub use answer::{Answer, Answers, answering};
pub use declaration::{PerType, ResourceDeclaration, ResourceOperation, ResourceOperations};
pub use describe::Overrides;
pub use handle::{BoundFields, ControllerProbe, ProbeAbsent, Resource, handle, handle_with_fields};
