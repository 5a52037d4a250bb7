% SWI-Prolog as a peer: swipl -O prolog.pl WORKLOAD FOLDER
% The rules are not tabled, which is fastest and is safe on data without cycles.
:- initialization(main, main).
:- dynamic member_of/2, grant/2, nested/2, parent/2, share/2, root/2, delegate/3, frozen/1.

allows(rbac, Resource, User, _, _, _) :-
    atom_string(R, Resource), atom_string(U, User),
    member_of(U, Role), grant(R, Role).
allows(drive, Resource, User, _, _, _) :-
    atom_string(R, Resource), atom_string(U, User),
    member_of(U, Direct), within(Direct, Group), views(R, Group).
allows(polynomial, _, "Charlie", A, B, C) :-
    3*C - 4*A*A - 2*B >= 0.
allows(delegation, _, User, Amount, _, _) :-
    atom_string(U, User), spends(U, Amount).

within(Group, Group).
within(Group, Outer) :- nested(Group, Next), within(Next, Outer).

views(Item, Group) :- share(Item, Group).
views(Item, Group) :- parent(Item, Folder), views(Folder, Group).

spends(User, Amount) :- root(User, Limit), Limit >= Amount.
spends(User, Amount) :-
    delegate(User, Giver, Limit), Limit >= Amount, \+ frozen(User), spends(Giver, Limit).

fact(member, A, B, _, member_of(A, B)).
fact(grant, A, B, _, grant(A, B)).
fact(nested, A, B, _, nested(A, B)).
fact(parent, A, B, _, parent(A, B)).
fact(share, A, B, _, share(A, B)).
fact(root, A, _, N, root(A, N)).
fact(delegate, A, B, N, delegate(A, B, N)).
fact(frozen, A, _, _, frozen(A)).

row(Folder, Name, Cells) :-
    atomic_list_concat([Folder, Name], /, Path),
    open(Path, read, Stream),
    repeat,
    read_string(Stream, "\n", "", End, Line),
    (   End == -1
    ->  !, close(Stream), fail
    ;   split_string(Line, "\t", "", Cells)
    ).

load(Folder) :-
    forall(row(Folder, 'facts.tsv', [Kind, First, Second, Number]),
           ( maplist(atom_string, [K, A, B], [Kind, First, Second]),
             number_string(N, Number),
             fact(K, A, B, N, Fact),
             assertz(Fact) )).

sample(Workload, request(Resource, User, A, B, C), [Answer, Time, Idle]) :-
    get_time(Before),
    get_time(Start),
    (   allows(Workload, Resource, User, A, B, C) -> Answer = 1 ; Answer = 0 ),
    get_time(End),
    Time is round(1e9 * (End - Start)),
    Idle is round(1e9 * (Start - Before)).

main([Workload, Folder]) :-
    get_time(Start), load(Folder), get_time(End),
    Seconds is End - Start,
    % The clock is a double that counts from 1970.
    Tick is 1e9 * (nexttoward(End, 2 * End) - End),
    format("load ~w~ntick ~w~n", [Seconds, Tick]),
    findall(request(Resource, User, A, B, C),
            ( row(Folder, 'requests.tsv', [Resource, User | Texts]),
              maplist(number_string, [A, B, C], Texts) ),
            Requests),
    maplist(sample(Workload), Requests, Samples),
    forall(member(Sample, Samples), format("~w ~w ~w~n", Sample)).
