//! The code for the two documents.

pub mod chat {
    specus::include_api!("chat");
}

pub mod issues {
    specus::include_api!("issues");
}
