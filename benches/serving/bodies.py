"""The bodies that are sent, each with its keys in the order of those who really send it."""
import json
import random

PROSE = ("the channel above the third arch leaks after heavy rain and the repair of last spring did not hold so water "
         "reaches the lower basin two hours late while the sluice stays open please measure again before we order "
         "more lime from the café by the gate").split()


def compact(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False).encode()


def scrambled(value):
    """Indented, and with the keys of each object in an order of its own."""
    chance = random.Random(1)

    def shuffle(node):
        if isinstance(node, dict):
            return {key: shuffle(node[key]) for key in chance.sample(list(node), len(node))}
        return [shuffle(item) for item in node] if isinstance(node, list) else node

    return json.dumps(shuffle(value), indent=2, ensure_ascii=False).encode()


def words(chance, count):
    return " ".join(chance.choices(PROSE, k=count)).capitalize()


def markdown(chance, paragraphs):
    """Text with line breaks and quotes, which JSON escapes."""
    return "\n\n".join(f'{words(chance, 22)}. "{words(chance, 3)}"\n- {words(chance, 8)}' for _ in range(paragraphs))


def order(size):
    """An order with as many lines as make it `size` bytes."""
    customer = {"name": "Livia Drusilla", "email": "livia@palatine.example", "address": "Via Sacra 1, 00186 Roma"}
    value = {"id": 753, "customer": customer, "note": "Leave it with the porter, s'il vous plaît.", "lines": []}
    while len(compact(value)) < size:
        n = len(value["lines"])
        line = {"sku": f"AMP-{n:04}", "name": f"Amphora of olive oil, lot {n}", "quantity": n % 20 + 1}
        value["lines"].append(line | {"price": (1999 + 37 * n) / 100, "gift": n % 3 == 0})
    return value


def chat():
    """An agent's conversation after six turns with its six tools."""
    chance, names = random.Random(2), ["read_gauge", "open_sluice", "find_leak", "order_lime", "send_crew", "get_rain"]

    def tool(name):
        properties = {"place": {"type": "string", "description": words(chance, 9)},
                      "unit": {"type": "string", "enum": ["litres", "quinariae"]},
                      "days": {"type": "integer", "minimum": 1, "description": words(chance, 6)}}
        parameters = {"type": "object", "properties": properties, "required": list(properties), "additionalProperties": False}
        return {"type": "function",
                "function": {"name": name, "description": words(chance, 18), "parameters": parameters, "strict": True}}

    def turn(n, name):
        parts = [{"type": "text", "text": words(chance, 25)},
                 {"type": "image_url", "image_url": {"url": f"https://photos.example/arches/{n}.jpg", "detail": "low"}}]
        arguments = compact({"place": f"Arch {n}", "unit": "litres", "days": n + 1}).decode()
        calls = [{"id": f"call_{chance.getrandbits(96):024x}", "type": "function",
                  "function": {"name": name, "arguments": arguments}} for _ in range(1 + n % 2)]
        results = [{"role": "tool", "tool_call_id": call["id"],
                    "content": compact({"flow": chance.randrange(9000), "note": words(chance, 12)}).decode()} for call in calls]
        return [{"role": "user", "content": parts if n % 2 else words(chance, 25)},
                {"role": "assistant", "content": None, "tool_calls": calls}, *results,
                {"role": "assistant", "content": markdown(chance, 1)}]

    messages = [{"role": "system", "content": markdown(chance, 3)}]
    messages += [message for n, name in enumerate(names) for message in turn(n, name)]
    return {"model": "gpt-4.1", "messages": messages, "tools": [tool(name) for name in names], "tool_choice": "auto",
            "parallel_tool_calls": True, "temperature": 0.2, "max_completion_tokens": 2048, "stream": False, "user": "u-753"}


def issues():
    """A page of a hundred issues of a repository that does not exist."""
    chance, api, site = random.Random(3), "https://api.forge.example", "https://forge.example"
    repository = f"{api}/repos/aqua/marcia"

    def instant():
        return f"2025-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}T{chance.randrange(24):02}:{chance.randrange(60):02}:07Z"

    def identity(kind):
        return {"id": chance.randrange(10**9), "node_id": f"{kind}_{chance.getrandbits(64):016x}"}

    def user():
        login = f"user{chance.randrange(10**4)}"
        url = f"{api}/users/{login}"
        return {"login": login, **identity("U"), "avatar_url": f"https://avatars.forge.example/u/{login}?v=4",
                "gravatar_id": "", "url": url, "html_url": f"{site}/{login}", "followers_url": f"{url}/followers",
                "following_url": url + "/following{/other_user}", "gists_url": url + "/gists{/gist_id}",
                "starred_url": url + "/starred{/owner}{/repo}", "subscriptions_url": f"{url}/subscriptions",
                "organizations_url": f"{url}/orgs", "repos_url": f"{url}/repos", "events_url": url + "/events{/privacy}",
                "received_events_url": f"{url}/received_events", "type": "User", "user_view_type": "public", "site_admin": False}

    def label(name):
        return {**identity("LA"), "url": f"{repository}/labels/{name}", "name": name, "color": "d73a4a", "default": False,
                "description": words(chance, 5) if len(name) % 2 else None}

    def milestone():
        return {"url": f"{repository}/milestones/3", "html_url": f"{site}/aqua/marcia/milestone/3",
                "labels_url": f"{repository}/milestones/3/labels", **identity("MI"), "number": 3, "title": "Spring",
                "description": None, "creator": user(), "open_issues": 14, "closed_issues": 51, "state": "open",
                "created_at": instant(), "updated_at": instant(), "due_on": instant(), "closed_at": None}

    def issue(n):
        url, page, closed = f"{repository}/issues/{n}", f"{site}/aqua/marcia/issues/{n}", n % 3 == 0
        assignees = [user()] if n % 4 == 0 else []
        pull = {"url": f"{repository}/pulls/{n}", "html_url": page, "diff_url": f"{page}.diff",
                "patch_url": f"{page}.patch", "merged_at": instant() if closed else None}
        counts = {name: chance.randrange(3) for name in "+1 -1 laugh hooray confused heart rocket eyes".split()}
        return {"url": url, "repository_url": repository, "labels_url": url + "/labels{/name}",
                "comments_url": f"{url}/comments", "events_url": f"{url}/events", "html_url": page, **identity("I"),
                "number": n, "title": words(chance, 8), "user": user(),
                "labels": [label(name) for name in ["bug", "masonry", "help"][:n % 4]],
                "state": "closed" if closed else "open", "locked": False, "assignee": assignees[0] if assignees else None,
                "assignees": assignees, "milestone": milestone() if n % 5 == 0 else None, "comments": chance.randrange(20),
                "created_at": instant(), "updated_at": instant(), "closed_at": instant() if closed else None,
                "author_association": chance.choice(["NONE", "MEMBER", "CONTRIBUTOR"]), "active_lock_reason": None,
                **({"pull_request": pull} if n % 2 else {}), "body": markdown(chance, n % 6) or None,
                "closed_by": user() if closed else None,
                "reactions": {"url": f"{url}/reactions", "total_count": sum(counts.values()), **counts},
                "timeline_url": f"{url}/timeline", **({"state_reason": "completed"} if closed else {})}

    return [issue(n) for n in range(1001, 1101)]
