//! [`DateTime`] as a value of any database of sqlx's, by way of chrono's type, which each of them knows.

use sqlx::encode::IsNull;
use sqlx::error::BoxDynError;
use sqlx::{Database, Decode, Encode, Type};

use crate::model::types::DateTime;

/// Databases keep the instant and not its offset.
type Instant = chrono::DateTime<chrono::Utc>;

impl<Db: Database> Type<Db> for DateTime
where
    Instant: Type<Db>,
{
    fn type_info() -> Db::TypeInfo {
        Instant::type_info()
    }

    fn compatible(ty: &Db::TypeInfo) -> bool {
        Instant::compatible(ty)
    }
}

impl<'q, Db: Database> Encode<'q, Db> for DateTime
where
    Instant: Encode<'q, Db>,
{
    fn encode_by_ref(&self, buffer: &mut Db::ArgumentBuffer) -> Result<IsNull, BoxDynError> {
        Instant::try_from(*self)?.encode(buffer)
    }
}

impl<'r, Db: Database> Decode<'r, Db> for DateTime
where
    Instant: Decode<'r, Db>,
{
    fn decode(value: Db::ValueRef<'r>) -> Result<Self, BoxDynError> {
        Ok(Instant::decode(value)?.try_into()?)
    }
}
