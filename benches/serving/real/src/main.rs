//! Sends a chat request or a list of issues back.

use real::{chat, issues};
use specus::{Request, ResourceController, Result, Router};

struct Echo;

impl ResourceController for Echo {}

impl chat::echo::EchoController for Echo {
    async fn send_back(
        &self,
        _: &mut Request,
        input: chat::echo::SendBack,
    ) -> Result<chat::echo::SendBackResponse> {
        Ok(chat::echo::SendBackResponse::Ok(input.body))
    }
}

impl issues::echo::EchoController for Echo {
    async fn send_back(
        &self,
        _: &mut Request,
        input: issues::echo::SendBack,
    ) -> Result<issues::echo::SendBackResponse> {
        Ok(issues::echo::SendBackResponse::Ok(input.body))
    }
}

fn main() -> std::process::ExitCode {
    let mut router = Router::new();
    router.mount(chat::echo::routes(Echo));
    router.mount(issues::echo::routes(Echo));
    shop::serve(router)
}
