struct Cities;

#[specus::resource]
impl Cities {
    #[get(city, street)]
    async fn find(&self) {}

    #[get(street, city)]
    async fn fetch(&self) {}
}

fn main() {}
