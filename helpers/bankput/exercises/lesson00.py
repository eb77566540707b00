"""The check for lesson 00's practice exercise."""

from bankput.exercises.kinds import Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "0.1": Number(
        2000 * 15e-4,
        "That is how every check works.",
        {
            "That is 15%. A basis point is a hundredth of one percent.": 2000 * 0.15,
            "That is in dollars. The question asks for millions.": 2000e6 * 15e-4,
        },
    ),
}
