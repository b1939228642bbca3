package: "@evenkeel/actors"
from: "2.1.x"
to: 2.2.0
width: 100
description: Nothing breaks in 2.2. These rules clear what 2.2 and 2.1 deprecate.
rules:
  - id: dsl
    title: DSL
    script: dsl.js
    before: "`actor(system, name, body)`"
    after: An actor class, and `actorOf`
  - id: dsl-by-hand
    manual: "@evenkeel/actors/dsl#actor"
    note: Write a class that extends `Actor`, and start it with `actorOf`.

  # An actor that waited for the end of its own system would hold that end up.
  - id: shutdown
    title: Shutdown
    replace: $system.shutdown()
    where: { system: ActorSystem }
    result: unused
    with: $system.terminate()
    except: [shutdown-awaited]
  - id: shutdown-returned
    replace: $system.shutdown()
    where: { system: ActorSystem }
    result: used
    with: void $system.terminate()
    except: [shutdown-awaited]
  - id: shutdown-awaited
    replace: await $system.shutdown()
    where: { system: ActorSystem }
    with: void $system.terminate()

  - id: lookup
    title: Lookup
    replace: $parent.actorFor($path).tell($$$arguments)
    where: { parent: ActorRefFactory }
    with: $parent.actorSelection($path).tell($$$arguments)
  - id: lookup-by-hand
    manual: ActorRefFactory.actorFor
    note: Use `actorSelection(path)`, and its `resolveOne` where you need the ref.

  - id: config
    title: Config
    config: ["*.conf", application.json]
    key: actors.event-handlers
    to: actors.loggers
