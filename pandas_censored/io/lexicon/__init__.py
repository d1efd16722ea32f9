"""What labs write: column names, analytes, units, qualifier codes and dates."""
