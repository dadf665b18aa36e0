using CsCheck;
using RailFunctions.Core.Measurements;
using RailFunctions.Core.Measurements.Rows;

namespace RailFunctions.Core.Tests.Measurements;

[Trait("Path", "Vector")]
public class RowTests
{
    [Fact]
    public void A_line_is_split_as_it_would_be_cell_by_cell() =>
        Gen.String[Gen.Char["ab1;;; \t\u00A0é\u013B"], 0, 70]
            .Holds(
                line =>
                {
                    (Row split, Row added) = (new(ReadingLimits.Default), new(ReadingLimits.Default));
                    Assert.True(split.TrySplit(line, ';'));
                    Array.ForEach(line.Split(';'), cell => added.Add(cell));
                    Assert.Equal(added.ToStrings(), split.ToStrings());
                },
                count: 500
            );
}
