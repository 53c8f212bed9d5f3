mod api {
    use specus::generated::Api;
    use specus::{Request, Result};

    static API: Api = Api::new("{}", &[&vault::CONTROLLER], &[]).secured(&SECURITY);

    #[specus::security]
    pub trait Security: Send + Sync + 'static {
        type Identity: Send + Sync + 'static;

        #[scheme("oauth", bearer)]
        async fn oauth(&self, request: &Request, token: &str, scopes: &[&str]) -> Result<Self::Identity>;
    }

    pub mod vault {
        use super::Security;

        #[specus::controller(api = super::API)]
        pub trait VaultController: specus::ResourceController + Security {}
    }
}

struct Bank;

impl specus::ResourceController for Bank {}

impl api::vault::VaultController for Bank {}

fn main() {}
