struct Cities;

#[specus::resource]
impl Cities {
    #[post]
    async fn add(&self, #[body] _city: String, #[body] _river: String) {}
}

fn main() {}
