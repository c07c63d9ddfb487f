"""Promela twins of the closed models in pi/, with the same states and transitions."""


def philosophers(count: int) -> str:
    def philosopher(left: int, right: int) -> str:
        return (f"active proctype P{left}() {{ do :: d_step {{ !held[{left}]; held[{left}] = 1 }};"
                f" d_step {{ !held[{right}]; held[{right}] = 1 }};"
                f" held[{left}] = 0; held[{right}] = 0 od }}\n")

    return f"bit held[{count}];\n" + "".join(philosopher(k, (k + 1) % count) for k in range(count))


def scheduler(count: int) -> str:
    """Has one process and no rendezvous, which is quickest if SPIN lists all states."""
    def moves(k: int) -> str:
        own, after = f"at[{k}]", f"at[{(k + 1) % count}]"
        return (f":: d_step {{ {own} == ready; {own} = passing }}\n"
                f":: d_step {{ {own} == passing && {after} == idle;"
                f" {own} = busy; {after} = ready }}\n"
                f":: d_step {{ {own} == passing && {after} == busy;"
                f" {own} = busy; {after} = late }}\n"
                f":: d_step {{ {own} == busy; {own} = idle }}\n"
                f":: d_step {{ {own} == late; {own} = ready }}\n")

    return ("mtype = { ready, passing, busy, idle, late };\n"
            f"mtype at[{count}] = {{ ready{', idle' * (count - 1)} }};\n"
            f"active proctype Cyclers() {{ do\n{''.join(map(moves, range(count)))}od }}\n")


def cyclers(count: int) -> str:
    """The scheduler with a process for each cycler, which partial-order reduction needs."""
    def cycler(k: int) -> str:
        take, give = f"token{k}?0", f"token{(k + 1) % count}!0"
        return (f"active proctype C{k}() {{ {'goto idle;' if k else ''}\n"
                f"ready: skip; {give}; if :: skip :: {take}; skip; goto ready fi;\n"
                f"idle: {take}; goto ready }}\n")

    return ("".join(f"chan token{k} = [0] of {{ bit }};\n" for k in range(count))
            + "".join(map(cycler, range(count))))


def filter_lock(count: int) -> str:
    def process(i: int) -> str:
        return f"""active proctype P{i}() {{
  byte j, k;
idle: j = 1;
climb: if
  :: d_step {{ j < {count}; level[{i}] = j }}
  :: d_step {{ j == {count}; j = 0 }}; level[{i}] = 0; goto idle
  fi;
  victim[j - 1] = {i};
  do
  :: d_step {{ k < {count} && (k == {i} || level[k] < j); k++ }}
  :: d_step {{ k == {count} || victim[j - 1] != {i}; j++; k = 0 }}; goto climb
  od
}}
"""

    return f"byte level[{count}], victim[{count - 1}];\n" + "".join(map(process, range(count)))


def extrema(count: int) -> str:
    def node(k: int) -> str:
        i, o, over = f"queue{k}", f"queue{k % count + 1}", count + 1
        return f"""active proctype Node{k}() {{
  byte own = {3 * k % count + 1}, near, far;
  xr {i}; xs {o};
  do
  :: {o}!own; {i}?near;
     if
     :: near == own; {o}!{over}; {i}?far; do :: own > 0 od
     :: near != own; {o}!near; {i}?far;
        if
        :: d_step {{ near > own && near > far; own = near }}
        :: near <= own || near <= far; break
        fi
     fi
  od;
  do
  :: {i}?far; if :: far != {over}; {o}!far :: far == {over}; {o}!far; break fi
  od;
end: false
}}
"""

    nodes = range(1, count + 1)
    return ("".join(f"chan queue{k} = [{count}] of {{ byte }};\n" for k in nodes)
            + "".join(map(node, nodes)))
