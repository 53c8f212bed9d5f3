struct Cities;

#[specus::resource]
impl Cities {
    #[get]
    async fn find(&self, #[path] _name: String) {}
}

fn main() {}
