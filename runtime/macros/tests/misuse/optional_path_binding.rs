struct Cities;

#[specus::resource]
impl Cities {
    #[get(name)]
    async fn find(&self, #[path] _name: Option<String>) {}
}

fn main() {}
