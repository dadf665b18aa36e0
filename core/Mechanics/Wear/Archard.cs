using RailFunctions.Core.Mechanics.Contact;
using RailFunctions.Core.Mechanics.Vehicle;

namespace RailFunctions.Core.Mechanics.Wear;

/// <summary>
/// Archard's law for a rail: a passing wheel wears K / H times its sliding load off the cross-section.
/// </summary>
internal static class Archard
{
    /// <summary>Brinell numbers are in kgf/mm².</summary>
    public const double MpaPerBrinell = 9.80665;

    private const int Cells = 15;

    /// <summary>
    /// Load times true sliding, for each mm rolled. In steady rolling all the work of the tractions against the rigid
    /// slip is lost in the cells that slide, so this is that work over the friction, elastic slip included.
    /// </summary>
    public static double SlidingLoadN(in WheelForce wheel, double friction, Steel steel) =>
        Contacts(wheel, friction, steel)
            .Sum(each => each.Contact.Cells.Sum(cell => Work(cell, each.Creepage.At(cell.X, cell.S)))) / friction;

    public static IEnumerable<ContactCell> SlippingCells(in WheelForce wheel, double friction, Steel steel) =>
        Contacts(wheel, friction, steel).SelectMany(each => each.Contact.Cells).Where(cell => cell.Slip > 0);

    private static double Work(in ContactCell cell, (double X, double Y) slip) =>
        -cell.AreaMm2 * (cell.TractionXMpa * slip.X + cell.TractionYMpa * slip.Y);

    /// <summary>By FASTSIM on the ellipse of each contact.</summary>
    private static IEnumerable<(RollingContact Contact, Creepage Creepage)> Contacts(
        WheelForce wheel,
        double friction,
        Steel steel
    ) =>
        from contact in new[] { wheel.Tread, wheel.Flange }
        where contact.NormalN > 1
        let a = contact.Touch.A * Math.Cbrt(contact.NormalN)
        let b = contact.Touch.B * Math.Cbrt(contact.NormalN)
        let patch = new Hertz(a, b, 1.5 * contact.NormalN / (Math.PI * a * b), 0).ToPatch(0, Cells)
        select (Fastsim.Solve(patch, contact.Creepage, friction, steel), contact.Creepage);
}
