//! Notes that outlast the server: generated operations with queries inside, and a resource with no code.

mod api {
    specus::include_api!();
}

use std::process::ExitCode;

use api::models::{Folder, Note};
use api::notebook::{
    AddNote, AddNoteResponse, ChangeNote, ChangeNoteResponse, DeleteNote, DeleteNoteResponse, ListNotes,
    ListNotesResponse, NotebookController,
};
use specus::{Request, ResourceController, Result};
use specus_store::{Context, Managed, ManagedObjectController};

struct Notebook {
    db: Context,
}

impl ResourceController for Notebook {}

impl NotebookController for Notebook {
    async fn list_notes(&self, _: &mut Request, input: ListNotes) -> Result<ListNotesResponse> {
        let query = Note::query(&self.db)
            .filter(input.status.map(|status| Note::STATUS.eq(status)))
            .filter(input.search.map(|part| Note::TITLE.contains(&part)))
            .filter(input.before.map(|id| Note::ID.lt(id)))
            .sort(Note::ID.desc())
            .limit(input.limit.try_into()?);
        Ok(ListNotesResponse::Ok(query.fetch().await?))
    }

    // A title that is taken is a 409, through `?`.
    async fn add_note(&self, _: &mut Request, input: AddNote) -> Result<AddNoteResponse> {
        Ok(AddNoteResponse::Created(Note::query(&self.db).values(&input.body).insert().await?))
    }

    async fn change_note(&self, _: &mut Request, input: ChangeNote) -> Result<ChangeNoteResponse> {
        let query = Note::query(&self.db).filter(Note::ID.eq(input.id)).values(&input.body);
        Ok(query.update_one().await?.map_or(ChangeNoteResponse::NotFound, ChangeNoteResponse::Ok))
    }

    async fn delete_note(&self, _: &mut Request, input: DeleteNote) -> Result<DeleteNoteResponse> {
        let deleted = Note::query(&self.db).filter(Note::ID.eq(input.id)).delete().await?;
        Ok(if deleted > 0 { DeleteNoteResponse::NoContent } else { DeleteNoteResponse::NotFound })
    }
}

#[tokio::main]
async fn main() -> specus_store::Result<ExitCode> {
    let db = Context::from_env_or("notebook.db").await?;
    db.create_tables([Note::table(), Folder::table()]).await?;

    let mut router = api::router(Notebook { db: db.clone() });
    router.route("/folders/[:id]").link(ManagedObjectController::<Folder>::new(&db));
    Ok(specus::run(router).await)
}
