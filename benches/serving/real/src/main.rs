//! Sends a chat request or a list of issues back.

use real::{chat, issues};
use specus::{Request, ResourceController, Result, Router};

struct Echo;

impl ResourceController for Echo {}

impl chat::echo::EchoController for Echo {
    async fn send_chat(
        &self,
        _: &mut Request,
        input: chat::echo::SendChat,
    ) -> Result<chat::echo::SendChatResponse> {
        Ok(chat::echo::SendChatResponse::Ok(input.body))
    }
}

impl issues::echo::EchoController for Echo {
    async fn send_issues(
        &self,
        _: &mut Request,
        input: issues::echo::SendIssues,
    ) -> Result<issues::echo::SendIssuesResponse> {
        Ok(issues::echo::SendIssuesResponse::Ok(input.body))
    }
}

fn main() -> std::process::ExitCode {
    let mut router = Router::new();
    router.mount(chat::echo::routes(Echo));
    router.mount(issues::echo::routes(Echo));
    shop::serve(router)
}
