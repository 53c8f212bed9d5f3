//! Saves a file on a Jupyter Server, reads it back and deletes it.

mod api {
    specus::include_api!();
}

use std::env;

use api::contents::{Delete, Read, ReadResponse, Save, save};

const PATH: &str = "what? why & #how.txt";
const TEXT: &str = "Saved through a typed client.\n";

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let anonymous = api::Client::new(&env::var("JUPYTER_URL")?)?;
    let jupyter = anonymous.clone().with_token(env::var("JUPYTER_TOKEN")?);

    let status = jupyter.status().get().await?.success()?;
    println!("The server has run since {}.", status.started.unwrap_or_default());

    let [r#type, format, content] = ["file", "text", TEXT].map(|text| Some(text.to_owned()));
    let body = Some(save::Body { r#type, format, content, ..Default::default() });
    let saved = jupyter.contents().save(Save { body, ..Save::new(PATH) }).await?.success()?;
    println!("Saved {:?}, of {} bytes.", saved.name, saved.size.unwrap_or_default());

    let read = jupyter.contents().read(Read::new(PATH)).await?.success()?;
    assert_eq!((read.name.as_str(), read.content.as_deref()), (PATH, Some(TEXT)));

    jupyter.contents().delete(Delete::new(PATH)).await?.success()?;
    let gone = jupyter.contents().read(Read::new(PATH)).await?;
    assert!(matches!(gone, ReadResponse::NotFound), "{gone:?}");
    println!("Read it back, and deleted it.");

    // The document does not declare the 403, so it is an error that keeps what came.
    let refusal = anonymous.status().get().await.expect_err("a call without a token");
    println!("Without the token: {refusal}.");
    Ok(())
}
