//! An issue, with only the properties that the benchmark sends. URLs stay strings.

use serde::{Deserialize, Serialize};

type Instant = chrono::DateTime<chrono::Utc>;

#[derive(Deserialize, Serialize)]
pub struct Issue {
    url: String,
    repository_url: String,
    labels_url: String,
    comments_url: String,
    events_url: String,
    html_url: String,
    id: i64,
    node_id: String,
    number: i64,
    title: String,
    user: Option<User>,
    labels: Vec<Label>,
    state: String,
    locked: bool,
    assignee: Option<User>,
    assignees: Vec<User>,
    milestone: Option<Milestone>,
    comments: i64,
    created_at: Instant,
    updated_at: Instant,
    closed_at: Option<Instant>,
    author_association: Association,
    active_lock_reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pull_request: Option<PullRequest>,
    body: Option<String>,
    closed_by: Option<User>,
    reactions: Reactions,
    timeline_url: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    state_reason: Option<Reason>,
}

#[derive(Deserialize, Serialize)]
struct User {
    login: String,
    id: i64,
    node_id: String,
    avatar_url: String,
    gravatar_id: Option<String>,
    url: String,
    html_url: String,
    followers_url: String,
    following_url: String,
    gists_url: String,
    starred_url: String,
    subscriptions_url: String,
    organizations_url: String,
    repos_url: String,
    events_url: String,
    received_events_url: String,
    #[serde(rename = "type")]
    kind: String,
    user_view_type: String,
    site_admin: bool,
}

#[derive(Deserialize, Serialize)]
struct Label {
    id: i64,
    node_id: String,
    url: String,
    name: String,
    color: Option<String>,
    default: bool,
    description: Option<String>,
}

#[derive(Deserialize, Serialize)]
struct Milestone {
    url: String,
    html_url: String,
    labels_url: String,
    id: i64,
    node_id: String,
    number: i64,
    title: String,
    description: Option<String>,
    creator: Option<User>,
    open_issues: i64,
    closed_issues: i64,
    state: State,
    created_at: Instant,
    updated_at: Instant,
    due_on: Option<Instant>,
    closed_at: Option<Instant>,
}

#[derive(Deserialize, Serialize)]
struct PullRequest {
    url: Option<String>,
    html_url: Option<String>,
    diff_url: Option<String>,
    patch_url: Option<String>,
    merged_at: Option<Instant>,
}

#[derive(Deserialize, Serialize)]
struct Reactions {
    url: String,
    total_count: i64,
    #[serde(rename = "+1")]
    up: i64,
    #[serde(rename = "-1")]
    down: i64,
    laugh: i64,
    hooray: i64,
    confused: i64,
    heart: i64,
    rocket: i64,
    eyes: i64,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
enum State {
    Open,
    Closed,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
enum Reason {
    Completed,
    Reopened,
    NotPlanned,
    Duplicate,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
enum Association {
    Collaborator,
    Contributor,
    FirstTimer,
    FirstTimeContributor,
    Mannequin,
    Member,
    None,
    Owner,
}
