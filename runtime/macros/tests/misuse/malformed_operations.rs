struct Cities;

#[specus::resource]
impl Cities {
    #[get("/cities/:name")]
    async fn path_in_the_attribute(&self) {}

    #[post]
    async fn exclusive(&mut self) {}

    #[put]
    async fn misspelt(&self, #[query(maxLength = 3)] _name: String, #[header] _trace: &str) {}

    async fn unmarked(&self, #[query] _limit: u8) {}

    fn will_send_response(&self) {}
}

fn main() {}
