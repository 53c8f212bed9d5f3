//! Each owner's beds.

use specus::{Caller, Request, Result};
use specus_store::{ErrorKind, Managed};

use crate::api::beds::*;
use crate::api::models;
use crate::error::GardenError;
use crate::state::{Garden, Gardener};
use crate::tables::{Bed, Sowing};

impl BedsController for Garden {
    // A name that is taken is a 409, through `?`.
    async fn dig_bed(
        &self,
        _: &mut Request,
        caller: Caller<Gardener>,
        input: DigBed,
    ) -> Result<DigBedResponse> {
        let query = Bed::query(&self.db).values(&input.body).set(Bed::OWNER_ID, caller.owner_id);
        let Bed { id, name, .. } = query.insert().await?;
        Ok(DigBedResponse::Created(models::Bed { id, name, plants: Vec::new() }))
    }

    async fn get_bed(
        &self,
        _: &mut Request,
        caller: Caller<Gardener>,
        input: GetBed,
    ) -> Result<GetBedResponse> {
        let Bed { id, name, .. } = self.bed_of(&caller, input.id).await?;
        let sown =
            Sowing::query(&self.db).filter(Sowing::BED_ID.eq(id)).sort(Sowing::ROW.asc()).fetch().await?;
        let plants = sown.into_iter().map(|Sowing { row, kind, .. }| models::Plant { row, kind }).collect();
        Ok(GetBedResponse::Ok(models::Bed { id, name, plants }))
    }

    // An error undoes the plants before it, since each request has a transaction.
    async fn sow_bed(
        &self,
        _: &mut Request,
        caller: Caller<Gardener>,
        input: SowBed,
    ) -> Result<SowBedResponse> {
        let bed = self.bed_of(&caller, input.id).await?;
        for plant in input.body {
            match Sowing::query(&self.db).values(&plant).set(Sowing::BED_ID, bed.id).insert().await {
                Err(source) if source.kind() == ErrorKind::Conflict => {
                    return Err(GardenError::RowTaken { row: plant.row, source }.into());
                }
                sown => sown?,
            };
        }
        Ok(SowBedResponse::NoContent)
    }
}

impl Garden {
    /// Another owner's bed is as unknown as one that does not exist.
    async fn bed_of(&self, gardener: &Gardener, id: i64) -> Result<Bed> {
        let query = Bed::query(&self.db).filter(Bed::ID.eq(id)).filter(Bed::OWNER_ID.eq(gardener.owner_id));
        Ok(query.fetch_one().await?.ok_or(GardenError::NoBed(id))?)
    }
}
